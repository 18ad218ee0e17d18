package solver

import (
	"cmp"
	"fmt"
	"slices"

	"cordon/solver/internal/formula"
)

const defaultTolerance = 1e-6

var regimes = []Regime{FreeSpread, FixedPolicy, NoPolicy, FlatContract, FullContract}

// kind is the job that solves a regime.
func (r Regime) kind() Kind {
	if r == FlatContract || r == FullContract {
		return KindOptimise
	}
	return KindEquilibrium
}

// complete fills in and checks the settings that all jobs share.
func (s Settings) complete() (Settings, error) {
	if s.Robust {
		s.Regime = cmp.Or(s.Regime, FlatContract)
	}
	s.Kind, s.Method = cmp.Or(s.Kind, s.Regime.kind()), cmp.Or(s.Method, MethodODE)
	s.Tolerance = cmp.Or(s.Tolerance, defaultTolerance)
	if s.Kind == KindOptimise || s.Kind == KindFrontier {
		s.Regime = cmp.Or(s.Regime, FullContract)
	}
	s.Regime = cmp.Or(s.Regime, FixedPolicy)

	allowedRegimes, allowedMethods := regimes, []Method{MethodODE}
	switch s.Kind {
	case KindEquilibrium:
		allowedRegimes, allowedMethods = regimes[:3], append(allowedMethods, MethodEuler)
	case KindOptimise, KindFrontier:
		allowedRegimes = regimes[3:]
	}
	if s.Kind == s.Regime.kind() && (s.Regime == FixedPolicy || s.Regime == FullContract) {
		allowedMethods = append(allowedMethods, MethodNeural)
	}
	err := cmp.Or(
		oneOf("kind", s.Kind, "", []Kind{KindEquilibrium, KindOptimise, KindSimulate, KindSweep, KindFit, KindForecast, KindFrontier}),
		oneOf("regime", s.Regime, " for "+string(s.Kind), allowedRegimes),
		oneOf("method", s.Method, " for "+string(s.Kind)+" with "+string(s.Regime), allowedMethods),
	)
	for _, regime := range s.Against {
		err = cmp.Or(err, oneOf("against", regime, "", regimes))
	}
	switch {
	case err != nil:
	case len(s.Against) > len(regimes):
		err = badInput("against", "a regime is listed twice; remove one")
	case !(s.Tolerance >= minTolerance && s.Tolerance <= maxTolerance):
		err = badInput("tolerance", fmt.Sprintf("the tolerance is %g; give one from %g to %g", s.Tolerance, minTolerance, maxTolerance))
	case s.Iterations < 0 || s.Iterations > maxIterations:
		err = badInput("iterations", fmt.Sprintf("%d iterations were asked for; give from 1 to %d", s.Iterations, maxIterations))
	case s.Draws != 0 && (s.Draws < minDraws || s.Draws > maxDraws):
		err = badInput("draws", fmt.Sprintf("%d draws were asked for; give from %d to %d", s.Draws, minDraws, maxDraws))
	case !(s.Confidence >= 0 && s.Confidence <= 1):
		err = badInput("confidence", fmt.Sprintf("the confidence is %g; give a share above 0 and at most 1, such as 0.9", s.Confidence))
	case s.Robust && (s.Regime != FlatContract || s.Kind != KindOptimise && s.Kind != KindForecast):
		err = badInput("robust", "a robust plan is an optimum under the flat contract; ask for that, or leave this out")
	}
	return s, err
}

func oneOf[T ~string](key string, value T, where string, allowed []T) error {
	if slices.Contains(allowed, value) {
		return nil
	}
	var names []string
	for _, a := range allowed {
		names = append(names, string(a))
	}
	return badInput(key, fmt.Sprintf("there is no %s %q%s; %s", key, formula.Shorten(string(value)), where, formula.Suggest(string(value), names)))
}
