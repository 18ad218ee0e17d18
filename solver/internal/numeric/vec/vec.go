// Package vec holds the dense kernels of the inner loops. Each has a pure-Go form, and on amd64 an
// AVX2 twin that is chosen at run time.
package vec

// Shortest is the length from which a call to a vector kernel pays.
const Shortest = 8

// AddScaled sets dst = x + a·y.
func AddScaled(dst, x []float64, a float64, y []float64) {
	if hasAVX2 && len(dst) >= Shortest {
		addScaledAVX2(dst, x[:len(dst)], a, y[:len(dst)])
		return
	}
	addScaledGo(dst, x, a, y)
}

func addScaledGo(dst, x []float64, a float64, y []float64) {
	x, y = x[:len(dst)], y[:len(dst)]
	for i := range dst {
		dst[i] = x[i] + a*y[i]
	}
}

// AddFour sets dst = x + w[0]·a + w[1]·b + w[2]·c + w[3]·d.
func AddFour(dst, x []float64, w *[4]float64, a, b, c, d []float64) {
	if n := len(dst); hasAVX2 && n >= Shortest {
		addFourAVX2(dst, x[:n], w, a[:n], b[:n], c[:n], d[:n])
		return
	}
	addFourGo(dst, x, w, a, b, c, d)
}

func addFourGo(dst, x []float64, w *[4]float64, a, b, c, d []float64) {
	n := len(dst)
	x, a, b, c, d = x[:n], a[:n], b[:n], c[:n], d[:n]
	for i := range dst {
		dst[i] = x[i] + ((w[0]*a[i] + w[1]*b[i]) + (w[2]*c[i] + w[3]*d[i]))
	}
}

// AddFourGaps sets dst = x + w[0]·(a−x) + w[1]·(b−x) + w[2]·(c−x) + w[3]·(d−x).
func AddFourGaps(dst, x []float64, w *[4]float64, a, b, c, d []float64) {
	if n := len(dst); hasAVX2 && n >= Shortest {
		addFourGapsAVX2(dst, x[:n], w, a[:n], b[:n], c[:n], d[:n])
		return
	}
	addFourGapsGo(dst, x, w, a, b, c, d)
}

func addFourGapsGo(dst, x []float64, w *[4]float64, a, b, c, d []float64) {
	n := len(dst)
	x, a, b, c, d = x[:n], a[:n], b[:n], c[:n], d[:n]
	for i, xi := range x {
		dst[i] = xi + ((w[0]*(a[i]-xi) + w[1]*(b[i]-xi)) + (w[2]*(c[i]-xi) + w[3]*(d[i]-xi)))
	}
}

// Quadratic sets dst = w/2·(a − b)² + c. No input may overlap dst.
func Quadratic(dst, w, a, b, c []float64) {
	if n := len(dst); hasAVX2 && n >= Shortest {
		quadraticAVX2(dst, w[:n], a[:n], b[:n], c[:n])
		return
	}
	quadraticGo(dst, w, a, b, c)
}

func quadraticGo(dst, w, a, b, c []float64) {
	n := len(dst)
	w, a, b, c = w[:n], a[:n], b[:n], c[:n]
	for i := range dst {
		gap := a[i] - b[i]
		dst[i] = 0.5*w[i]*gap*gap + c[i]
	}
}

// AtMost sets dst = min(x, limit).
func AtMost(dst, x []float64, limit float64) {
	if n := len(dst); hasAVX2 && n >= Shortest {
		atMostAVX2(dst, x[:n], limit)
		return
	}
	atMostGo(dst, x, limit)
}

func atMostGo(dst, x []float64, limit float64) {
	for i, xi := range x[:len(dst)] {
		if xi > limit {
			xi = limit
		}
		dst[i] = xi
	}
}

// Dot is the dot product of x with as many values of y.
func Dot(x, y []float64) float64 {
	if hasAVX2 && len(x) >= Shortest {
		return dotAVX2(x, y[:len(x)])
	}
	return dotGo(x, y)
}

func dotGo(x, y []float64) float64 {
	total := 0.0
	for i, yi := range y[:len(x)] {
		total += x[i] * yi
	}
	return total
}
