package solver_test

import (
	"context"
	"encoding/json"
	"errors"
	"testing"
	"time"

	"cordon/solver"
)

var extremes = []solver.Number{"0", "1e-300", "1e-12", "1e-6", "0.001", "1", "100", "10000", "1e12", "-1e12", "-1"}

// FuzzExtremeValues puts values from the ends of every range into a scenario. Whatever is accepted
// must give a result that can be stored, or heed its deadline.
func FuzzExtremeValues(f *testing.F) {
	f.Add(uint64(1), uint8(0), []byte{0, 4, 1, 6})
	f.Add(uint64(2), uint8(1), []byte{4, 3, 5, 8})
	f.Add(uint64(3), uint8(2), []byte{2, 8, 3, 9})
	f.Add(uint64(4), uint8(4), []byte{9, 7, 6, 0})
	f.Fuzz(func(t *testing.T, seed uint64, method uint8, edits []byte) {
		s := randomScenario(seed, false)
		fields := []*solver.Number{&s.Days, &s.RiskAversion, &s.Regulator.ReservationCost, &s.Regulator.Costs[0].Weight}
		for i := range s.States {
			fields = append(fields, &s.States[i].DeviationWeight, &s.States[i].DailyCost)
		}
		for i := range s.Transitions {
			fields = append(fields, &s.Transitions[i].Rate)
		}
		for i := range s.Regulator.Advised {
			fields = append(fields, &s.Regulator.Advised[i].Value, &s.Regulator.AdviceWeight[i].Value)
		}
		for ; len(edits) >= 2; edits = edits[2:] {
			*fields[int(edits[0])%len(fields)] = extremes[int(edits[1])%len(extremes)]
		}
		settings := []solver.Settings{{}, {Regime: solver.FreeSpread}, full, flat, {Method: solver.MethodEuler}}[method%5]
		ctx, cancel := context.WithTimeout(t.Context(), time.Second)
		defer cancel()
		r, err := solver.Solve(ctx, s, settings)
		var bad *solver.InputError
		if errors.As(err, &bad) || errors.Is(err, context.DeadlineExceeded) {
			return
		}
		if err != nil {
			t.Fatal(err)
		}
		if _, err := json.Marshal(r); err != nil {
			t.Fatal(err)
		}
		if r.Converged && r.Method == solver.MethodODE {
			checkShape(t, r)
		}
	})
}
