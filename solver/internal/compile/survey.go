package compile

import (
	"fmt"

	"cordon/solver/internal/formula"
	"cordon/solver/internal/model"
	"cordon/solver/internal/policy"
	"cordon/solver/spec"
)

// A survey looks at the coefficients over the horizon before any solve: for their speed, and for faults that
// do not depend on how the epidemic goes.
type survey struct {
	instant         *model.Instant
	row, exit, cuts []float64
}

func newSurvey(m *model.Model) survey {
	return survey{instant: model.NewInstant(m), row: make([]float64, m.Stake.To), exit: make([]float64, m.Cells())}
}

// surveyed is the number of days at which a formula of the day is looked at. Solves check every point of their mesh.
const surveyed = 200

// derive works out what follows from the model's numbers, and checks it.
func (p *Program) derive() []spec.Problem {
	m, s := p.Model, &p.survey
	m.Policy.Schedule(&m.Schedule, m.Days, nil)
	s.instant.Reload()
	m.FastestExit, m.FastestSpread = 0, 0
	if fault := s.scan(m); fault != nil {
		return []spec.Problem{{Key: fault.Key, Message: fault.Error()}}
	}
	if size := float64(m.Cells() + len(m.Edges)); m.FastestExit*m.Days*size > maxWork {
		return []spec.Problem{{Key: "days", Message: fmt.Sprintf(
			"with people leaving a state at %.4g a day, a model of this size can be followed for %.4g days; "+
				"shorten the horizon, or merge that state with the next", m.FastestExit, maxWork/m.FastestExit/size)}}
	}
	return nil
}

func (s *survey) scan(m *model.Model) *model.Fault {
	if fault := s.look(m, 0, 0, model.Anything); fault != nil || m.Inputs.Len() == 0 {
		return fault
	}
	s.cuts = m.AppendBreaks(append(s.cuts[:0], m.Schedule.Time...))
	for k := 1; k < surveyed && m.UsesDay(); k++ {
		s.cuts = append(s.cuts, m.Days*float64(k)/surveyed)
	}
	s.cuts = policy.TidyCuts(s.cuts, 0, m.Days)
	for k, end := range s.cuts[1:] {
		for _, t := range [2]float64{s.cuts[k], end} {
			if fault := s.look(m, t, (s.cuts[k]+end)/2, ^formula.OnShares); fault != nil {
				return s.earliest(m, fault, s.cuts[k], (s.cuts[k]+end)/2)
			}
		}
	}
	return nil
}

// earliest finds by bisection where a fault begins, after a time at which there was none.
func (s *survey) earliest(m *model.Model, fault *model.Fault, sound, within float64) *model.Fault {
	for range 12 {
		middle := (sound + fault.Day) / 2
		if earlier := s.look(m, middle, within, ^formula.OnShares); earlier != nil {
			fault = earlier
		} else {
			sound = middle
		}
	}
	return fault
}

func (s *survey) look(m *model.Model, t, within float64, among formula.Dependence) *model.Fault {
	m.SetTime(s.row, t, within)
	copy(m.Announced.Of(s.row), m.Schedule.At(within))
	s.instant.Evaluate(s.row, m.Initial)
	exit, spread := s.instant.Speeds(s.exit)
	m.FastestExit, m.FastestSpread = max(m.FastestExit, exit), max(m.FastestSpread, spread)
	return s.instant.Coefs.Check(t, among)
}
