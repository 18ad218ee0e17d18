// Package draws turns the doubt in a scenario into rows of values: seeded, stratified, and the same on any machine.
package draws

import (
	"cmp"
	"context"
	"encoding/binary"
	"hash/fnv"
	"math"
	"math/rand/v2"
	"slices"
	"strconv"

	"gonum.org/v1/gonum/stat/distuv"
	"gonum.org/v1/gonum/stat/sampleuv"

	"cordon/solver/internal/compile"
)

// A Table has a value of each of Names in every row. The first Joint of them came from stored rows.
type Table struct {
	Names []string
	Rows  [][]float64
	Joint int
}

// A Stream is one of several independent sets of draws that a seed gives.
type Stream uint64

// The streams.
const (
	// Main is that of forecasts, and of the search for a robust plan.
	Main Stream = iota
	// Fresh checks what was chosen on Main.
	Fresh
)

// A Source is the doubt to draw from. Stored rows keep their correlations, and take the place of any range of
// the same name.
type Source struct {
	Ranges []compile.Doubt
	Stored Table
	Seed   uint64
}

// Draw returns a Latin hypercube: each range is cut into count equally likely strata, with one draw in each. A
// parameter's values depend on its name and not on the others, so scenarios that share it share its draws.
func (s Source) Draw(ctx context.Context, count int, stream Stream) (Table, error) {
	t := Table{Names: slices.Clone(s.Stored.Names), Rows: make([][]float64, count), Joint: len(s.Stored.Names)}
	ranges := slices.DeleteFunc(slices.Clone(s.Ranges), func(d compile.Doubt) bool { return slices.Contains(t.Names, d.Name) })
	width := t.Joint + len(ranges)
	values, column := make([]float64, count*width), make([]float64, count)
	for i := range t.Rows {
		t.Rows[i] = values[i*width : (i+1)*width : (i+1)*width]
	}
	if t.Joint > 0 {
		stored := slices.Clone(s.Stored.Rows)
		byNearness(stored, 0)
		s.stratify(column, "", stream, distuv.UnitUniform)
		for i, u := range column {
			copy(t.Rows[i], stored[min(int(u*float64(len(stored))), len(stored)-1)])
		}
	}
	for k, d := range ranges {
		if err := ctx.Err(); err != nil {
			return Table{}, err
		}
		s.stratify(column, d.Name, stream, NewPrior(d))
		for i, x := range column {
			t.Rows[i][t.Joint+k] = x
		}
		t.Names = append(t.Names, d.Name)
	}
	return t, nil
}

// byNearness orders rows as the leaves of a k-d tree, halving them at the median of each column in turn. A stretch
// of rows is then one box of the sample, so that strata of the order are strata of all columns together.
func byNearness(rows [][]float64, column int) {
	if len(rows) < 2 {
		return
	}
	slices.SortStableFunc(rows, func(a, b []float64) int { return cmp.Compare(a[column], b[column]) })
	half, next := len(rows)/2, (column+1)%len(rows[0])
	byNearness(rows[:half], next)
	byNearness(rows[half:], next)
}

func (s Source) stratify(dst []float64, name string, stream Stream, q distuv.Quantiler) {
	// ChaCha8 gives unrelated streams even for seeds that differ in one bit.
	var key [32]byte
	binary.LittleEndian.PutUint64(key[0:], s.Seed)
	binary.LittleEndian.PutUint64(key[8:], uint64(stream))
	binary.LittleEndian.PutUint64(key[16:], digest([]byte(name)))
	sampleuv.LatinHypercube{Q: q, Src: rand.NewChaCha8(key)}.Sample(dst)
}

// Column returns all the values of one name.
func (t Table) Column(k int) []float64 {
	column := make([]float64, len(t.Rows))
	for i, row := range t.Rows {
		column[i] = row[k]
	}
	return column
}

// Digest identifies the values of a column. It reads them to seven digits, since machines round the last apart.
func (t Table) Digest(k int) string {
	var bytes []byte
	const enough = 64
	for _, row := range t.Rows[:min(len(t.Rows), enough)] {
		bytes = binary.LittleEndian.AppendUint32(bytes, math.Float32bits(float32(row[k])))
	}
	return strconv.FormatUint(digest(bytes), 36)
}

func digest(bytes []byte) uint64 {
	hash := fnv.New64a()
	// A hash takes all that it is given.
	_, _ = hash.Write(bytes)
	return hash.Sum64()
}
