package catalogue

import (
	"cordon/ui/internal/chart/figure"
	"cordon/ui/internal/chart/palette"
	"cordon/ui/internal/present/findings"
)

func (s subject) money() figure.Axis {
	return figure.Axis{Quantity: figure.Money, Units: s.Units, Include: []float64{0}}
}

func (s subject) pay() figure.Figure {
	f := s.overTime("credited to a person in each state", s.money())
	for i, state := range s.Scenario.States {
		if pay := s.Pay(i, s.group); !state.Deceased && !findings.Negligible(pay) {
			f.Series = append(f.Series, steps(s.State(state.Name), "", s.inks[i], figure.Solid, s.Result, pay))
		}
	}
	return f
}

func (s subject) stakes() figure.Figure {
	f := s.overTime("deducted once; below 0 it is a reward", s.money())
	for k, t := range s.Scenario.Transitions {
		style := figure.Dashed
		if len(t.ContactWith) > 0 {
			style = figure.Solid
		}
		if stake := s.Stake(k, s.group); !findings.Negligible(stake) {
			f.Series = append(f.Series, steps(s.Arrow(k), "", s.ink(t.To), style, s.Result, stake))
		}
	}
	return f
}

func (s subject) costs() figure.Figure {
	inks := []palette.Ink{palette.Red, palette.Orange, palette.Blue, palette.Sky, palette.Purple, palette.Green, palette.Pink, palette.Olive}
	bars := &figure.Bars{}
	for _, result := range s.Regimes() {
		row := figure.BarRow{Label: s.RegimeName(result), Note: s.Says(s.TotalCost(), result)}
		// Costs stack to the right of 0, and savings to the left.
		var right, left float64
		for k, part := range s.Parts(result) {
			end := &right
			if part.Cost < 0 {
				end = &left
			}
			row.Pieces = append(row.Pieces, figure.Piece{
				Name: part.Label, Ink: inks[k%len(inks)], From: *end, To: *end + part.Cost, Value: part.Cost,
			})
			*end += part.Cost
		}
		bars.Rows = append(bars.Rows, row)
	}
	x, caption := s.measure(s.TotalCost())
	return figure.Figure{Caption: caption, X: x, Bars: bars}
}
