package mesh

// Gather returns some columns of every row, in dst's memory if that is large enough.
func (g *Mesh) Gather(dst []float64, c Columns) []float64 {
	if n := len(g.Panels) * Points * c.Len(); n > cap(dst) {
		dst = g.arena.TakeStale(n)
	}
	dst = dst[:0]
	for k := range g.Panels {
		for point := range Points {
			dst = append(dst, c.Of(g.Panels[k].Row(point))...)
		}
	}
	return dst
}

// Scatter is the reverse of Gather.
func (g *Mesh) Scatter(c Columns, values []float64) {
	for k := range g.Panels {
		for point := range Points {
			values = values[copy(c.Of(g.Panels[k].Row(point)), values):]
		}
	}
}

// Fill sets some columns, panel by panel, to what constant returns for the panel's middle.
func (g *Mesh) Fill(c Columns, constant func(t float64) []float64) {
	for k := range g.Panels {
		p := &g.Panels[k]
		values := constant(p.Time(2))
		for point := range Points {
			copy(c.Of(p.Row(point)), values)
		}
	}
}

// Sample sets some columns to as many of another mesh, whose first and last values hold beyond its ends.
// Where the two share an edge, a jump there is kept.
func (g *Mesh) Sample(c Columns, from *Mesh, source Columns) {
	next, last := from.index(g.Panels[0].From), len(from.Panels)-1
	for k := range g.Panels {
		p := &g.Panels[k]
		for point := range Points {
			t := p.Time(point)
			for next < last && (from.Panels[next].To < t || from.Panels[next].To == t && point < Points-1) {
				next++
			}
			q := &from.Panels[next]
			q.At(c.Of(p.Row(point)), source, min(max(t, q.From), q.To))
		}
	}
}
