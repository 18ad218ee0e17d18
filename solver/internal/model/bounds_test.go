package model_test

import (
	"math/rand/v2"
	"testing"

	"cordon/solver/internal/compile"
	"cordon/solver/internal/model"
	"cordon/solver/spec"
	"cordon/store/scenariofile"
)

func compiled(t *testing.T, name string, shape spec.Shape) *model.Model {
	t.Helper()
	s, err := scenariofile.Read("../../testdata/" + name + ".toml")
	if err != nil {
		t.Fatal(err)
	}
	s.DeviationShape = shape
	program, err := compile.Compile(s)
	if err != nil {
		t.Fatal(err)
	}
	return program.Model
}

func TestEnclosureHoldsEveryRateAllOverItsBox(t *testing.T) {
	for _, m := range []*model.Model{
		compiled(t, "everything", spec.ShapeSquared), compiled(t, "everything", spec.ShapeLog), compiled(t, "two-strains", spec.ShapeSquared),
	} {
		random, in, box := rand.New(rand.NewPCG(7, 8)), model.NewInstant(m), model.NewEnclosure(m)
		row, least, most := make([]float64, m.Stake.To), 0.0, 0.0
		for trial := range 1000 {
			for i := m.Announced.From; i < m.Announced.To; i++ {
				row[i] = 0.3 + 0.7*random.Float64()
			}
			for k := range m.Acting {
				row[m.Stake.From+k] = 8 * random.NormFloat64()
			}
			for i := m.Share.From; i < m.Share.To; i++ {
				box.Low[i] = random.Float64() * float64(random.IntN(4)) / float64(m.Cells())
				box.High[i] = 1.05*box.Low[i] + 1e-4*random.Float64()
				row[i] = []float64{box.Low[i], box.High[i]}[random.IntN(2)]
			}
			day, responds := float64(random.IntN(119)), trial%4 > 0
			m.SetTime(box.Low, day, day+0.5)
			m.SetTime(box.High, day+1, day+0.5)
			m.SetTime(row, day+random.Float64(), day+0.5)
			box.Announce(row)
			if box.Enclose(responds); responds {
				in.Respond(row, m.Share.Of(row))
			} else {
				in.Comply(row, m.Share.Of(row))
			}
			for k, rate := range in.Rate {
				if least, most = least+box.Least[k], most+box.Most[k]; rate < box.Least[k]-1e-12 || rate > box.Most[k]+1e-12 {
					t.Fatalf("trial %d: edge %d has the rate %v, outside %v to %v", trial, k, rate, box.Least[k], box.Most[k])
				}
			}
		}
		if most > 1.2*least {
			t.Errorf("the upper bounds are %.2f times the lower", most/least)
		}
	}
}
