package mesh

// Boole holds the weights of a panel's points in the mean of the quartic through them.
var Boole = [Points]float64{7.0 / 90, 32.0 / 90, 12.0 / 90, 32.0 / 90, 7.0 / 90}

// Simpson holds their weights in the rule that goes with two Runge–Kutta steps.
var Simpson = [Points]float64{1.0 / 12, 4.0 / 12, 2.0 / 12, 4.0 / 12, 1.0 / 12}

// A Quartic is one quantity across a panel, given by its values at the points.
type Quartic [Points]float64

// lagrange returns the weights of points 0, 1, 3 and 4 at s, which runs from 0 to 4.
func lagrange(s float64) [4]float64 {
	left, right := s*(s-1), (s-3)*(s-4)
	return [4]float64{
		(s - 1) * (s - 2) * right * (1.0 / 24), s * (s - 2) * right * (-1.0 / 6),
		left * (s - 2) * (s - 4) * (-1.0 / 6), left * (s - 2) * (s - 3) * (1.0 / 24),
	}
}

// At is the value at a fraction of the panel.
func (q *Quartic) At(fraction float64) float64 {
	w := lagrange(fraction * (Points - 1))
	return q[2] + w[0]*(q[0]-q[2]) + w[1]*(q[1]-q[2]) + w[2]*(q[3]-q[2]) + w[3]*(q[4]-q[2])
}

// Weights returns each point's weight in the value at a fraction of the panel.
func Weights(fraction float64) Quartic {
	w := lagrange(fraction * (Points - 1))
	return Quartic{w[0], w[1], 1 - w[0] - w[1] - w[2] - w[3], w[2], w[3]}
}

// Mean is the mean across the panel.
func (q *Quartic) Mean() float64 {
	mean := 0.0
	for point, weight := range &Boole {
		mean += weight * q[point]
	}
	return mean
}

// MayPass is a quick test that is false only if q stays at or below a value. Between its points a quartic rises
// by less than two thirds of their range.
func (q *Quartic) MayPass(value float64) bool {
	low, high := q[0], q[0]
	for _, x := range q[1:] {
		if x < low {
			low = x
		} else if x > high {
			high = x
		}
	}
	return high+(high-low)*2/3 > value
}

// FirstAbove returns the first fraction of the panel at which q passes a threshold, if it does.
func (q *Quartic) FirstAbove(threshold float64) (fraction float64, ok bool) {
	if q[0] > threshold {
		return 0, true
	}
	top, highest := q.Highest()
	if !(highest > threshold) {
		return 0, false
	}
	for point := 1; point < Points; point++ {
		if at := float64(point) / (Points - 1); q[point] > threshold && at < top {
			top = at
		}
	}
	fraction, _ = q.stretchAbove(threshold, 0, top)
	return fraction, true
}

// Highest returns the fraction of the panel at which q is highest, and its value there.
func (q *Quartic) Highest() (at, value float64) {
	value = q[0]
	for point, v := range q {
		if v > value {
			at, value = float64(point)/(Points-1), v
		}
	}
	const nudge = 1e-5
	if at == 0 && q.At(nudge) <= value || at == 1 && q.At(1-nudge) <= value {
		return at, value
	}
	for step := 0.125; step > nudge; step /= 2 {
		for _, trial := range [2]float64{at - step, at + step} {
			if v := q.At(trial); v > value && trial >= 0 && trial <= 1 {
				at, value = trial, v
			}
		}
	}
	return at, value
}

// MeanAbove is the mean across the panel of a function of q that is 0 below a threshold and smooth
// above it.
func (q *Quartic) MeanAbove(threshold float64, f func(value, fraction float64) float64) float64 {
	low, high := min(q[0], q[1], q[2], q[3], q[4]), max(q[0], q[1], q[2], q[3], q[4])
	mean := 0.0
	if margin := (high - low) / 4; threshold == 0 || low-margin >= threshold || high+margin <= threshold {
		for point, weight := range Boole {
			mean += weight * f(q[point], float64(point)/(Points-1))
		}
		return mean
	}
	const pieces = 16
	for piece := range pieces {
		from, to := q.stretchAbove(threshold, float64(piece)/pieces, float64(piece+1)/pieces)
		mean += (to - from) / 6 * (f(q.At(from), from) + 4*f(q.At((from+to)/2), (from+to)/2) + f(q.At(to), to))
	}
	return mean
}

// stretchAbove cuts off the end of a short stretch at which q is below the threshold.
func (q *Quartic) stretchAbove(threshold, from, to float64) (float64, float64) {
	rising := q.At(to) > threshold
	if rising == (q.At(from) > threshold) {
		return from, to
	}
	left, right := from, to
	for range 44 {
		if middle := (left + right) / 2; q.At(middle) > threshold == rising {
			right = middle
		} else {
			left = middle
		}
	}
	if rising {
		return right, to
	}
	return from, left
}
