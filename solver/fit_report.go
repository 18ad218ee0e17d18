package solver

import (
	"fmt"
	"math"

	"gonum.org/v1/gonum/floats"

	"cordon/solver/internal/numeric/leastsquares"
)

func (f *fitting) report(best leastsquares.Outcome) (*Result, error) {
	r, err := f.solveAt(f.ctx, best.X)
	if err != nil {
		return nil, err
	}
	expected := f.expected(r)
	r.Kind, r.Fitted, r.History, r.Iterations = KindFit, f.values(best.X), best.History, len(best.History)
	r.Fit = &Fit{Loss: f.loss, SquaredError: math.Pow(floats.Distance(expected, f.data, 2), 2)}
	// The solves of a fit aim higher than the user asked.
	if r.ErrorEstimate <= f.settings.Tolerance {
		r.Converged, r.Status = true, convergedStatus
	}
	if !best.Converged {
		r.Converged, r.Status = false, "not converged: the fit was still improving when it stopped; fit fewer parameters, or give bounds or better first values"
	}
	precision := f.precision(best, expected)
	for i, u := range f.unknowns {
		estimate := Estimate{Name: u.name, Value: r.Fitted[u.name]}
		if spread := precision.Errors[i] * math.Hypot(u.scale, estimate.Value); spread < largest {
			estimate.StandardError = &spread
		}
		r.Fit.Estimates = append(r.Fit.Estimates, estimate)
		f.warnAbout(i, estimate, precision)
	}
	r.Fit.Warnings = f.warnings
	r.keepFinite()
	return r, f.ctx.Err()
}

// precision uses the residuals' variance for least squares, and Fisher's information for Poisson.
func (f *fitting) precision(best leastsquares.Outcome, expected []float64) leastsquares.Precision {
	spare := float64(len(f.data) - len(f.unknowns))
	variance, measure := best.Cost/spare, func(expected, _ float64) float64 { return expected }
	if f.loss == Poisson {
		if variance > 2 && spare > 0 {
			f.warnings = append(f.warnings, fmt.Sprintf(
				"The data scatter %.1f times as widely as Poisson counts would, so the true errors are about that much larger.", math.Sqrt(variance)))
		}
		// The slope of 2√μ is that of μ over its standard deviation.
		variance, measure = 1, func(expected, _ float64) float64 { return 2 * math.Sqrt(expected) }
	}
	size := 0.0
	for _, x := range expected {
		size = math.Hypot(size, measure(x, 0))
	}
	columns := f.problem(f.ctx, measure).Jacobian(best.X)
	if columns == nil {
		columns = make([][]float64, len(f.unknowns))
	}
	precision := leastsquares.Assess(columns, 1e-7*size)
	floats.Scale(math.Sqrt(variance), precision.Errors)
	return precision
}

func (f *fitting) warnAbout(i int, e Estimate, precision leastsquares.Precision) {
	const inseparable = 0.99
	u, paired := f.unknowns[i], false
	for k, other := range f.unknowns {
		if k != i && math.Abs(precision.Correlation[i][k]) > inseparable {
			if paired = true; k > i {
				f.warnings = append(f.warnings, fmt.Sprintf(
					"The data cannot tell %s and %s apart: a change in one can be made up by the other. Fix one of them, or add data.", u.name, other.name))
			}
		}
	}
	warning := ""
	switch {
	case precision.Idle[i]:
		warning = "%s has no effect on what is observed, so its value says nothing."
	case e.Value == u.low || e.Value == u.high:
		warning = "%s ended on a bound, so its standard error is only a rough guide."
	case paired:
		return
	case e.StandardError == nil:
		warning = "The data cannot tell %s apart from the other fitted values. Fit fewer, or add data."
	case *e.StandardError > math.Abs(e.Value):
		warning = "The data say little about %s: its standard error is larger than its value."
	default:
		return
	}
	f.warnings = append(f.warnings, fmt.Sprintf(warning, u.name))
}
