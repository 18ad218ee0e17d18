package figure

import (
	"math"
	"strings"
	"time"

	"cordon/ui/internal/chart/format"
)

// An extent gathers the range of some values.
type extent struct{ low, high, leastPositive float64 }

func newExtent(a Axis) extent {
	e := extent{math.Inf(1), math.Inf(-1), math.Inf(1)}
	e.add(a.Include...)
	return e
}

func (e *extent) add(values ...float64) {
	for _, x := range values {
		if math.Abs(x) <= 1e305 {
			e.low, e.high = min(e.low, x), max(e.high, x)
			if x > 0 {
				e.leastPositive = min(e.leastPositive, x)
			}
		}
	}
}

type tick struct {
	value float64
	label string
}

// A scale maps values to fractions of an axis.
type scale struct {
	Axis
	// low and high are values, or powers of ten on a log scale.
	low, high float64
	// floor is the part of a log scale on which it runs straight down to 0.
	floor float64
	ticks []tick
}

// factor turns a value into what its label says.
func (a Axis) factor() float64 {
	switch {
	case a.Units.Population > 0 && (a.Quantity == Share || a.Quantity == Sum || a.Quantity == Total):
		return a.Units.Population
	case a.Quantity == Share:
		return 100
	}
	return 1
}

// newScale makes room for about so many ticks. With round, the range grows to end on ticks.
func newScale(a Axis, e extent, ticks float64, round bool) scale {
	s := scale{Axis: a, low: e.low, high: e.high}
	ticks = min(max(ticks, 2), 12)
	if s.Log = s.Log && e.high > 1e-280 && e.low > -1e-9*e.high; s.Log {
		s.markDecades(e, ticks)
		return s
	}
	if size := max(math.Abs(e.low), math.Abs(e.high)); e.low > e.high || size < 1e-14 {
		s.low, s.high = 0, 1/a.factor()
	} else if e.high-e.low < 1e-6*size {
		s.low, s.high = e.low-size/10, e.high+size/10
	}
	if a.Quantity == Time && a.Units.Start != nil && s.high-s.low >= 3 && s.high-s.low < 1e6 {
		s.markDates(ticks)
		return s
	}
	factor := a.factor()
	step := roundStep((s.high - s.low) * factor / ticks)
	if a.Quantity == Count {
		step = max(step, 1)
	}
	// The slack keeps rounding noise from adding a step.
	first, last := math.Ceil(s.low*factor/step-1e-6), math.Floor(s.high*factor/step+1e-6)
	if round {
		first, last = math.Floor(s.low*factor/step+1e-4), math.Ceil(s.high*factor/step-1e-4)
		s.low, s.high = first*step/factor, last*step/factor
	}
	for k := first; k <= last; k++ {
		s.ticks = append(s.ticks, tick{k * step / factor, a.tickLabel(k*step, max(-first, last)*step)})
	}
	return s
}

// roundStep is the first of 1, 2 or 5 times a power of ten that is about x or more.
func roundStep(x float64) float64 {
	power := math.Pow(10, math.Floor(math.Log10(x)))
	for _, digit := range []float64{1, 2, 5} {
		if digit*power >= 0.85*x {
			return digit * power
		}
	}
	return 10 * power
}

func (s *scale) markDecades(e extent, ticks float64) {
	most := 7.0
	if s.Quantity == Plain {
		most = 16
	}
	factor := s.factor()
	s.high = math.Ceil(math.Log10(e.high*factor) - 1e-9)
	s.low = min(max(math.Floor(math.Log10(e.leastPositive*factor)+1e-9), s.high-most), s.high-1)
	stride := math.Ceil((s.high - s.low) / ticks)
	s.low = s.high - stride*math.Ceil((s.high-s.low)/stride)
	if e.low*factor < math.Pow(10, s.low)*(1-1e-9) {
		s.floor = stride / (s.high - s.low + stride)
		s.ticks = append(s.ticks, tick{0, s.tickLabel(0, 0)})
	}
	for power := s.low; power <= s.high; power += stride {
		s.ticks = append(s.ticks, tick{math.Pow(10, power) / factor, s.tickLabel(math.Pow(10, power), math.Pow(10, s.high))})
	}
}

// markDates ticks days, weeks, months or years.
func (s *scale) markDates(ticks float64) {
	apart, start := (s.high-s.low)/ticks, *s.Units.Start
	if apart <= 10 {
		step := 7 * math.Ceil(apart/7)
		if apart <= 4 {
			step = math.Ceil(apart)
		}
		for day := math.Ceil(s.low); day <= s.high; day += step {
			s.ticks = append(s.ticks, tick{day, s.Units.Date(day).Format("2 Jan")})
		}
		return
	}
	months, layout := 12*int(roundStep(max(1, apart/365))), "2006"
	for _, n := range []int{6, 3, 2, 1} {
		if apart <= 34*float64(n) {
			months, layout = n, "Jan 2006"
		}
	}
	for date := time.Date(s.Units.Date(s.low).Year(), 1, 1, 0, 0, 0, 0, time.UTC); ; date = date.AddDate(0, months, 0) {
		day := float64(date.Unix()-start.Unix()) / (24 * 60 * 60)
		if day > s.high {
			return
		}
		if day >= s.low {
			s.ticks = append(s.ticks, tick{day, date.Format(layout)})
		}
	}
}

// tickLabel goes by the axis's largest tick, so that 5,000 does not stand next to 10k.
func (a Axis) tickLabel(shown, largest float64) string {
	if a.Quantity == Share && a.Units.Population == 0 {
		return format.Short(shown) + "%"
	}
	label := format.Short(shown)
	switch size := math.Abs(shown); {
	case size >= 1e9 && size < 1e15:
		label = format.Short(shown/1e9) + "bn"
	case size >= 1e6 && size < 1e9:
		label = format.Short(shown/1e6) + "M"
	case size >= 1e3 && size < 1e6 && largest >= 1e4:
		label = format.Short(shown/1e3) + "k"
	}
	if a.Quantity == Money || a.Quantity == Sum {
		return format.WithCurrency(label, a.Units.Currency)
	}
	return label
}

// write gives one value in full.
func (a Axis) write(x float64) string {
	switch a.Quantity {
	case Share:
		return a.Units.Share(x)
	case Time:
		return format.Capital(a.Units.Day(x))
	case Count:
		return format.People(x)
	case Money, Sum:
		return format.Money(x*a.factor(), a.Units.Currency)
	case Total:
		x *= a.factor()
	}
	if text := format.Short(x); len(strings.Trim(text, "0.−")) <= 4 {
		return text
	}
	return format.Digits(x, 4)
}

func (s *scale) fraction(x float64) float64 {
	if !s.Log {
		return (x - s.low) / (s.high - s.low)
	}
	x *= s.factor()
	if lowest := math.Pow(10, s.low); x < lowest {
		return s.floor * max(x, 0) / lowest
	}
	return s.floor + (1-s.floor)*(math.Log10(x)-s.low)/(s.high-s.low)
}
