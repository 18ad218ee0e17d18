package catalogue

import (
	"cordon/ui/internal/chart/figure"
	"cordon/ui/internal/chart/format"
	"cordon/ui/internal/chart/palette"
	"cordon/ui/internal/present/findings"
)

func (s subject) pay() figure.Figure {
	f := s.overTime("credited to a person in each state", figure.Axis{Include: []float64{0}})
	for i, state := range s.Scenario.States {
		if pay := s.Pay(i, s.group); !findings.Negligible(pay) {
			f.Series = append(f.Series, steps(s.State(state.Name), "", s.inks[i], figure.Solid, s.Result, pay))
		}
	}
	return f
}

func (s subject) stakes() figure.Figure {
	f := s.overTime("debited once; below 0 it is a credit", figure.Axis{Include: []float64{0}})
	for k, t := range s.Scenario.Transitions {
		style := figure.Dashed
		if len(t.ContactWith) > 0 {
			style = figure.Solid
		}
		if stake := s.Stake(k, s.group); !findings.Negligible(stake) {
			f.Series = append(f.Series, steps(s.State(t.From)+" → "+s.State(t.To), "", s.ink(t.To), style, s.Result, stake))
		}
	}
	return f
}

func (s subject) costs() figure.Figure {
	inks := []palette.Ink{palette.Red, palette.Orange, palette.Blue, palette.Sky, palette.Purple, palette.Green, palette.Pink, palette.Olive}
	bars := &figure.Bars{}
	for _, result := range s.Regimes() {
		row := figure.BarRow{Label: findings.Marked(findings.Regime(result.Regime), result), Note: format.Number(result.Summary.CompensatedCost)}
		// Costs stack to the right of 0, and savings to the left.
		var right, left float64
		for k, part := range s.Parts(result) {
			end := &right
			if part.Cost < 0 {
				end = &left
			}
			row.Pieces = append(row.Pieces, figure.Piece{Name: part.Label, Ink: inks[k%len(inks)], From: *end, To: *end + part.Cost, Value: part.Cost})
			*end += part.Cost
		}
		bars.Rows = append(bars.Rows, row)
	}
	return figure.Figure{Caption: "with people compensated", Bars: bars}
}
