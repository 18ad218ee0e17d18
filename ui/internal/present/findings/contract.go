package findings

import (
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"cordon/solver"
	"cordon/ui/internal/chart/format"
)

// Everyone stands for all groups together.
const Everyone = -1

// Groups is the number of groups, which is 1 without any.
func (r Run) Groups() int { return max(1, len(r.Scenario.Groups.Names)) }

// Mean returns a curve of one state in one group or, for Everyone, its mean over the people in that
// state. curve gives it for each group.
func (r Run) Mean(result *solver.Result, state, group int, curve func(group int) []float64) []float64 {
	if group != Everyone || r.Groups() == 1 {
		return curve(max(group, 0))
	}
	mean, weights := make([]float64, len(result.Time)), make([]float64, len(result.Time))
	for g := range r.Groups() {
		share := result.Series[state*r.Groups()+g].Share
		for k, value := range curve(g) {
			// An empty state still has a level.
			weight := share[k] + 1e-200
			weights[k] += weight
			mean[k] += (value - mean[k]) * weight / weights[k]
		}
	}
	return mean
}

// Pay is what the full contract pays for a day in a state.
func (r Run) Pay(state, group int) []float64 {
	return r.Mean(r.Result, state, group, func(g int) []float64 { return r.Result.Series[state*r.Groups()+g].Pay })
}

// Stake is what the full contract deducts on a transition.
func (r Run) Stake(transition, group int) []float64 {
	return r.Mean(r.Result, r.origin(transition), group, func(g int) []float64 { return r.Result.Flows[transition*r.Groups()+g].Stake })
}

// HasAccounts reports whether the result has a full contract's pay and deductions.
func (r Run) HasAccounts() bool {
	return len(r.Result.Series[0].Pay) > 0 && len(r.Result.Flows) == len(r.Scenario.Transitions)*r.Groups()
}

// Negligible reports whether a curve is 0 but for rounding.
func Negligible(curve []float64) bool {
	return !slices.ContainsFunc(curve, func(x float64) bool { return math.Abs(x) > 1e-9 })
}

// ContractWords explains an optimal contract, for one group or on average over Everyone.
func (r Run) ContractWords(group int) []string {
	payment, kappa := r.Money(r.Result.Summary.ExpectedPayment), r.Result.Contract.ReservationCost
	aim := "which makes up for people's expected costs"
	if kappa != 0 {
		aim = "which leaves people with the reservation cost of " + r.Money(kappa)
	}
	if !r.HasAccounts() {
		return []string{fmt.Sprintf("The total cost counts a payment of %s a head, the same for everyone, %s. "+
			"It steers nobody: only the plan does.", payment, aim)}
	}
	var pays, deductions []string
	var bereaved bool
	var highestPay, highestStake float64
	for i, state := range r.Scenario.States {
		pay := r.Pay(i, group)
		if highestPay = max(highestPay, floats.Norm(pay, math.Inf(1))); state.Deceased {
			bereaved = bereaved || !Negligible(pay)
		} else if !Negligible(pay) {
			pays = append(pays, fmt.Sprintf("%s for a day as %s", r.course(pay), r.State(state.Name)))
		}
	}
	for k, t := range r.Scenario.Transitions {
		if stake := r.Stake(k, group); !Negligible(stake) {
			highestStake = max(highestStake, floats.Norm(stake, math.Inf(1)))
			deductions = append(deductions, fmt.Sprintf("%s on going from %s to %s", r.course(stake), r.State(t.From), r.State(t.To)))
		}
	}
	words := []string{"Each person has an account, which is paid out at the end."}
	if group == Everyone && r.Groups() > 1 {
		words[0] += " The terms differ by group; these are their means."
	}
	if pays != nil {
		words = append(words, "It is credited with "+format.List(pays)+".")
	}
	if bereaved {
		words = append(words, "A death is made up for by one sum, which goes to the heirs.")
	}
	if deductions != nil {
		words = append(words, "The deductions are "+format.List(deductions)+". They are what makes people careful; one below 0 is a reward.")
	}
	if days := r.Result.Time[len(r.Result.Time)-1]; highestStake > 1000*highestPay*days {
		words = append(words, "The largest of these sums hang on an infection that hardly ever happens, and only people indifferent to risk would accept them. "+
			"For terms that could be offered, give some risk aversion, or choose the best policy.")
	}
	if start := r.Result.Contract.Start; len(start) > 0 && slices.Min(start) != slices.Max(start) {
		words = append(words, "People are averse to risk, so the account opens with a sum that makes up for their first state, and is kept in utility until it is paid out.")
	}
	return append(words, fmt.Sprintf("The expected payment is %s a head, %s.", payment, aim))
}

// course sums up how a curve runs.
func (r Run) course(curve []float64) string {
	write := func(x float64) string {
		if r.Units.Currency != "" {
			return r.Money(x)
		}
		return format.Digits(math.Round(x*1e6)/1e6, 3)
	}
	low, high := write(slices.Min(curve)), write(slices.Max(curve))
	if low == high {
		return low
	}
	return fmt.Sprintf("%s to %s (most on %s)", low, high, r.Units.Day(r.Result.Time[slices.Index(curve, slices.Max(curve))]))
}
