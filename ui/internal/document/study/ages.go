package study

import (
	"math"

	"gonum.org/v1/gonum/floats"
)

// lastAge is the oldest that is told apart.
const lastAge = 110

var usualBands = []int{0, 20, 50, 70}

// A lifeTable is Gompertz's law, in which the risk of death rises e-fold every ten years. It stands in
// for a real table, which would ask too much of the user.
type lifeTable struct{ expectancy float64 }

func (l lifeTable) surviving(age float64) float64 {
	const scale, euler = 10, 0.5772
	mode := l.expectancy + euler*scale
	return math.Exp(-math.Exp((age - mode) / scale))
}

// yearsLeft is the remaining life expectancy in the middle of a year of age.
func (l lifeTable) yearsLeft(age int) float64 {
	const step = 0.25
	now, years := float64(age)+0.5, 0.0
	for t := now + step/2; t < lastAge+20; t += step {
		years += step * l.surviving(t)
	}
	return years / max(l.surviving(now), math.SmallestNonzeroFloat64)
}

// spread gives the people of each year of age, from those in bands that start at some ages.
func (l lifeTable) spread(starts []int, sizes []float64) []float64 {
	people := make([]float64, lastAge+1)
	for g, from := range starts {
		from, to := min(from, lastAge), lastAge+1
		if g+1 < len(starts) {
			to = min(to, max(from+1, starts[g+1]))
		}
		weights := make([]float64, to-from)
		for i := range weights {
			weights[i] = l.surviving(float64(from+i)+0.5) + 1e-12
		}
		floats.AddScaled(people[from:to], sizes[g]/floats.Sum(weights), weights)
	}
	return people
}

// stable returns the shares by year of age of a population that has long grown or shrunk at the one
// rate that gives it this median age.
func (l lifeTable) stable(median float64) []float64 {
	shares := make([]float64, lastAge+1)
	low, high := -0.1, 0.2
	for range 50 {
		rate, younger := (low+high)/2, 0.0
		for age := range shares {
			shares[age] = l.surviving(float64(age)+0.5) * math.Exp(-rate*float64(age))
			younger += shares[age] * min(1, max(0, median-float64(age)))
		}
		if 2*younger > floats.Sum(shares) {
			high = rate
		} else {
			low = rate
		}
	}
	floats.Scale(1/floats.Sum(shares), shares)
	return shares
}

// A severity is what infection does to one group.
type severity struct{ admitted, critical, dieOnWard, dieCritical, yearsLeft float64 }

// severity averages each figure over those whom it concerns, among people of the ages from ≤ age < to,
// so that the group has as many patients and deaths as its years of age together.
func (d disease) severity(people []float64, from, to int, life lifeTable) severity {
	var all, ward, critical, wardDead, criticalDead, years float64
	for age := min(from, lastAge); age < min(to, lastAge+1); age++ {
		n := people[age] + 1e-12 // an empty group still gets figures
		admitted, onWard, inCare := n*d.admitted.at(age), d.dieOnWard.at(age), d.dieCritical.at(age)
		if d.dead.from != nil && admitted > 0 {
			onWard = min(1, n*d.dead.at(age)/admitted)
			inCare = onWard
		}
		w, c := admitted*(1-d.critical.at(age)), admitted*d.critical.at(age)
		all, ward, critical, wardDead, criticalDead = all+n, ward+w, critical+c, wardDead+w*onWard, criticalDead+c*inCare
		years += (w*onWard + c*inCare) * life.yearsLeft(age)
	}
	return severity{
		ratio(ward+critical, all), ratio(critical, ward+critical), ratio(wardDead, ward), ratio(criticalDead, critical),
		ratio(years, wardDead+criticalDead),
	}
}

func ratio(part, whole float64) float64 {
	if whole == 0 {
		return 0
	}
	return part / whole
}
