package neural

import (
	"math"
	"math/rand/v2"

	"cordon/solver/internal/numeric/vec"
)

// A Network is a feed-forward network that takes a whole batch of inputs at once. Its hidden units
// compute x/√(1+x²), which has the shape of tanh at a fifth of the cost.
type Network struct {
	Name string
	// Sizes counts the units of each layer, from input to output.
	Sizes []int
	// Weights holds, layer by layer, one row for each unit below and then a row of biases.
	Weights []float64

	gradient, moment, square []float64
	// For each layer, one row for each input of the batch.
	values, slopes [][]float64
	transposed     []float64
}

// newNetwork returns a network whose outputs start at 0, for a fixed batch of inputs.
func newNetwork(name string, sizes []int, inputs []float64, random *rand.Rand) *Network {
	n := &Network{Name: name, Sizes: sizes, values: [][]float64{inputs}, slopes: [][]float64{nil}}
	batch := len(inputs) / sizes[0]
	for l, units := range sizes[1:] {
		layer := make([]float64, (sizes[l]+1)*units)
		for i := range layer[:sizes[l]*units] {
			switch {
			case l == len(sizes)-2:
			case l == 0:
				// Steps of all steepnesses, all over the horizon, let it learn a sudden change in few iterations.
				layer[i] = math.Copysign(1+7*random.Float64(), random.NormFloat64())
				layer[units+i] = layer[i] * (2.2*random.Float64() - 1.1)
			default:
				layer[i] = random.NormFloat64() / math.Sqrt(float64(sizes[l]))
			}
		}
		n.Weights = append(n.Weights, layer...)
		n.values, n.slopes = append(n.values, make([]float64, batch*units)), append(n.slopes, make([]float64, batch*units))
		n.transposed = make([]float64, max(len(n.transposed), len(layer)))
	}
	n.gradient, n.moment, n.square = make([]float64, len(n.Weights)), make([]float64, len(n.Weights)), make([]float64, len(n.Weights))
	return n
}

// output is the row of outputs for one input, as of the last forward pass.
func (n *Network) output(row int) []float64 { return n.row(n.values, row) }

// outputSlope is the row in which to put the loss's derivatives in those outputs.
func (n *Network) outputSlope(row int) []float64 { return n.row(n.slopes, row) }

func (n *Network) row(layers [][]float64, row int) []float64 {
	units := n.Sizes[len(n.Sizes)-1]
	return layers[len(layers)-1][row*units : (row+1)*units]
}

// forward computes the outputs, and clears their slopes.
func (n *Network) forward() {
	weights := n.Weights
	for l, units := range n.Sizes[1:] {
		below, out := n.Sizes[l], n.values[l+1]
		for row := 0; row*units < len(out); row++ {
			copy(out[row*units:], weights[below*units:(below+1)*units])
		}
		vec.AddProduct(out, vec.View{Values: n.values[l], Down: below, Right: 1}, weights[:below*units], units)
		if weights = weights[(below+1)*units:]; len(weights) > 0 {
			vec.Squash(out)
		}
	}
	clear(n.slopes[len(n.slopes)-1])
}

// backward turns the slopes of the outputs into the gradient of the weights.
func (n *Network) backward() {
	clear(n.gradient)
	end := len(n.Weights)
	for l := len(n.Sizes) - 2; l >= 0; l-- {
		below, units, slopes := n.Sizes[l], n.Sizes[l+1], n.slopes[l+1]
		end -= (below + 1) * units
		gradient, weights := n.gradient[end:], n.Weights[end:]
		vec.AddProduct(gradient[:below*units], vec.View{Values: n.values[l], Down: 1, Right: below}, slopes, units)
		vec.AddProduct(gradient[below*units:(below+1)*units], vec.View{Values: []float64{1}}, slopes, units)
		if l == 0 {
			return
		}
		for j := range below {
			for i, w := range weights[j*units : (j+1)*units] {
				n.transposed[i*below+j] = w
			}
		}
		clear(n.slopes[l])
		vec.AddProduct(n.slopes[l], vec.View{Values: slopes, Down: units, Right: 1}, n.transposed[:below*units], below)
		vec.ScaleBySquashSlope(n.slopes[l], n.values[l])
	}
}

// adam takes one step of Adam (Kingma and Ba, 2015). Steps count from 1.
func (n *Network) adam(rate float64, step int) {
	const first, second = 0.9, 0.99
	rate *= math.Sqrt(1-math.Pow(second, float64(step))) / (1 - math.Pow(first, float64(step)))
	for i, g := range n.gradient {
		// A sample that overflowed must not ruin all that was learnt.
		if !(math.Abs(g) < 1e100) {
			continue
		}
		n.moment[i] += (1 - first) * (g - n.moment[i])
		n.square[i] += (1 - second) * (g*g - n.square[i])
		n.Weights[i] -= rate * n.moment[i] / (math.Sqrt(n.square[i]) + 1e-30)
	}
}
