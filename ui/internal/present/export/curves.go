package export

import (
	"slices"
	"strings"
	"time"

	"cordon/solver"
	"cordon/ui/internal/present/findings"
)

// A dailySheet has exactly one row for each day.
type dailySheet struct {
	sheet
	days  findings.Daily
	times int
}

func newDailySheet(name string, run findings.Run) *dailySheet {
	days := findings.DailyOf(run.Result)
	return &dailySheet{sheet{name: name, rows: len(days.Days)}, days, len(run.Result.Time)}
}

func (s *dailySheet) addDate(name string, run findings.Run) {
	if run.Units.Start != nil {
		s.add(name, func(row int) cell { return date(run.Units.Date(s.days.Date(row))) })
	}
}

func date(t time.Time) cell { return cell{text: t.Format(time.DateOnly), style: dateStyle} }

// A reading is a way to take a day's value from a curve.
type reading func(d findings.Daily, curve []float64, row int) float64

var smooth, jumping, gained reading = findings.Daily.Smooth, findings.Daily.Jumping, findings.Daily.New

// follow adds a curve, if the result has it.
func (s *dailySheet) follow(name string, read reading, curve []float64) {
	s.followAs(name, read, curve, number)
}

func (s *dailySheet) followAs(name string, read reading, curve []float64, write func(float64) cell) {
	if len(curve) == s.times {
		s.add(name, func(row int) cell { return write(read(s.days, curve, row)) })
	}
}

func label(words ...string) string { return strings.TrimSpace(strings.Join(words, " ")) }

// curvesSheet has every curve in raw numbers. Later columns go at the end, so that earlier ones keep their place.
func curvesSheet(name string, run findings.Run) sheet {
	r, s := run.Result, newDailySheet(name, run)
	s.addCurve("day", s.days.Days)
	s.addDate("date", run)
	for _, series := range r.Series {
		s.follow(label("share", series.State, series.Group), smooth, series.Share)
	}
	for i, series := range r.Series {
		if !run.Scenario.States[i/run.Groups()].Deceased {
			s.follow(label("contact", series.State, series.Group), jumping, series.Contact)
			s.follow(label("level", series.State, series.Group), jumping, series.Level)
		}
		s.follow(label("pay", series.State, series.Group), jumping, series.Pay)
	}
	for _, flow := range r.Flows {
		s.follow(label("stake", flow.From, "to", flow.To, flow.Group), jumping, flow.Stake)
	}
	s.follow("new infections", gained, r.CumulativeInfections)
	s.follow("cumulative infections", smooth, r.CumulativeInfections)
	s.follow("reproduction number", jumping, r.Reproduction)
	if r.Simulation != nil {
		for _, b := range r.Simulation.Bands {
			s.follow(label("mean field", b.State), smooth, b.MeanField)
			for q, curve := range [][]float64{b.Low95, b.Low50, b.Median, b.High50, b.High95} {
				s.follow(label(quantileNames[q], b.State), smooth, curve)
			}
		}
	}
	s.addCounts(run)
	s.addMeasures(run)
	s.addBands(run)
	s.addCaveats(run)
	return s.sheet
}

// addCounts adds the imported cases and the deaths of each day.
func (s *dailySheet) addCounts(run findings.Run) {
	if run.Tally().Imported > 0 {
		s.follow("new imported cases", gained, run.Imported(run.Result))
	}
	if run.HasDeaths() {
		s.follow("new deaths", gained, run.Total(run.Result, run.Deceased()))
	}
}

// addMeasures adds limited and chosen transitions, what varies, the rules and the limits.
func (s *dailySheet) addMeasures(run findings.Run) {
	r := run.Result
	for k, flow := range r.Flows {
		if run.Offered(k / run.Groups()) {
			s.follow(label("new", flow.From, "to", flow.To, flow.Group), gained, flow.Total)
			s.follow(label("uptake", flow.From, "to", flow.To, flow.Group), jumping, flow.Uptake)
		}
	}
	for _, curve := range r.Varying {
		s.follow("parameter "+curve.Name, jumping, curve.Values)
	}
	s.addRules(run, func(name string) string { return "rule " + name })
	for k, limit := range run.Limits(r.Limits) {
		s.follow("limit "+limit.Name, limitReading(run, k), limit.Curve)
	}
}

func limitReading(run findings.Run, k int) reading {
	if run.Result.Limits[k].InTotal || run.LimitStates(k) != nil {
		return smooth
	}
	return jumping
}

// addRules adds a column for each rule that came on, which is 1 while it is.
func (s *dailySheet) addRules(run findings.Run, heading func(name string) string) {
	for k := range run.Scenario.Policy.Rules {
		spells := slices.DeleteFunc(slices.Clone(run.Result.Spells), func(spell solver.Spell) bool { return spell.Rule != k })
		if len(spells) == 0 || run.Result.Simulation != nil {
			continue
		}
		s.add(heading(run.Rule(k)), func(row int) cell {
			day := s.days.Days[row]
			if slices.ContainsFunc(spells, func(on solver.Spell) bool { return on.From <= day && (day < on.To || on.To >= run.Days()) }) {
				return number(1)
			}
			return number(0)
		})
	}
}

// addCaveats marks every row of a result that did not converge, and puts the warnings into the first.
func (s *sheet) addCaveats(run findings.Run) {
	if !run.Result.Converged {
		s.add("status", func(int) cell { return text("not converged") })
	}
	s.addWarnings(run)
}

func (s *sheet) addWarnings(run findings.Run) {
	if warnings := strings.Join(run.Warnings(), " "); warnings != "" {
		s.add("warnings", func(row int) cell {
			if row > 0 {
				return cell{}
			}
			return text(warnings)
		})
	}
}
