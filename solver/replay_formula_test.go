package solver_test

// The replay_*_test.go files state the model a second time, plainly and slowly, from its specification and the
// public types alone. They must share no code with the solver, or a wrong equation would confirm itself.

import (
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"cordon/solver"
)

// A situation is all that a formula can ask about.
type situation struct {
	world *world
	day   float64
	// piece is a day on the same side of every step in a parameter.
	piece  float64
	levers map[string]float64
	// share is by state and group.
	share [][]float64
}

// An expression gives a value for one group.
type expression func(at *situation, group int) float64

// value evaluates a formula, or gives a default for a blank.
func (at *situation) value(n solver.Number, group int, blank float64) float64 {
	if n == "" {
		return blank
	}
	return at.world.parsed(n)[min(group, len(at.world.parsed(n))-1)](at, group)
}

// parsed returns the entries of a list, or the one formula.
func (w *world) parsed(n solver.Number) []expression {
	if w.formulas[n] == nil {
		p := &formulaParser{world: w, tokens: formulaToken.FindAllString(string(n), -1)}
		p.take("[")
		w.formulas[n] = p.list()
	}
	return w.formulas[n]
}

var formulaToken = regexp.MustCompile(`[0-9.]+(e[-+]?[0-9]+)?|[\pL_][\pL0-9_]*|\S`)

type formulaParser struct {
	world  *world
	tokens []string
}

func (p *formulaParser) take(token string) bool {
	found := len(p.tokens) > 0 && p.tokens[0] == token
	if found {
		p.tokens = p.tokens[1:]
	}
	return found
}

func (p *formulaParser) list() []expression {
	items := []expression{p.sum()}
	for p.take(",") {
		items = append(items, p.sum())
	}
	return items
}

func joined(a, b expression, op func(x, y float64) float64) expression {
	return func(at *situation, g int) float64 { return op(a(at, g), b(at, g)) }
}

func (p *formulaParser) sum() expression {
	for e := p.product(); ; {
		switch {
		case p.take("+"):
			e = joined(e, p.product(), func(x, y float64) float64 { return x + y })
		case p.take("-"):
			e = joined(e, p.product(), func(x, y float64) float64 { return x - y })
		default:
			return e
		}
	}
}

func (p *formulaParser) product() expression {
	for e := p.power(); ; {
		switch {
		case p.take("*"):
			e = joined(e, p.power(), func(x, y float64) float64 { return x * y })
		case p.take("/"):
			e = joined(e, p.power(), func(x, y float64) float64 { return x / y })
		default:
			return e
		}
	}
}

func (p *formulaParser) power() expression {
	if p.take("-") {
		e := p.power()
		return func(at *situation, g int) float64 { return -e(at, g) }
	}
	base := p.atom()
	if p.take("^") {
		return joined(base, p.power(), math.Pow)
	}
	return base
}

func (p *formulaParser) atom() expression {
	if p.take("(") {
		defer p.take(")")
		return p.sum()
	}
	word := p.tokens[0]
	p.tokens = p.tokens[1:]
	if x, err := strconv.ParseFloat(word, 64); err == nil {
		return func(*situation, int) float64 { return x }
	}
	if p.take("(") {
		defer p.take(")")
		return p.call(word)
	}
	if k := slices.IndexFunc(p.world.Parameters, func(q solver.Parameter) bool { return q.Name == word }); k >= 0 {
		return func(at *situation, g int) float64 { return at.parameter(&at.world.Parameters[k], g) }
	}
	return map[string]expression{
		"day":        func(at *situation, _ int) float64 { return at.day },
		"pi":         func(*situation, int) float64 { return math.Pi },
		"population": func(at *situation, _ int) float64 { return at.value(at.world.Population, 0, 0) },
	}[word]
}

func (p *formulaParser) call(name string) expression {
	if name == "people" || name == "share" {
		end := slices.Index(p.tokens, ")")
		states := strings.Split(strings.Join(p.tokens[:end], ""), ",")
		p.tokens = p.tokens[end:]
		return func(at *situation, _ int) float64 {
			if name == "people" {
				return at.total(states) * at.value(at.world.Population, 0, 0)
			}
			return at.total(states)
		}
	}
	arguments := p.list()
	if op, ok := map[string]func(x, y float64) float64{"min": math.Min, "max": math.Max}[name]; ok {
		e := arguments[0]
		for _, next := range arguments[1:] {
			e = joined(e, next, op)
		}
		return e
	}
	f := map[string]func(float64) float64{
		"exp": math.Exp, "log": math.Log, "sqrt": math.Sqrt, "abs": math.Abs, "sin": math.Sin, "cos": math.Cos,
	}[name]
	return func(at *situation, g int) float64 { return f(arguments[0](at, g)) }
}

func (at *situation) total(states []string) (share float64) {
	for _, name := range states {
		for _, p := range at.share[at.world.state(name)] {
			share += max(p, 0)
		}
	}
	return share
}

func (at *situation) parameter(p *solver.Parameter, group int) float64 {
	if x, set := at.levers[p.Name]; set {
		return x
	}
	x := at.value(p.Value, group, 0)
	if p.On == "" {
		return x
	}
	on, becomes := at.world.parsed(p.On), at.world.parsed(p.Becomes)
	for k := 0; k < len(on) && on[k](at, group) <= at.piece; k++ {
		if x = becomes[k](at, group); p.Gradually && k+1 < len(on) {
			from, to := on[k](at, group), on[k+1](at, group)
			x += (becomes[k+1](at, group) - x) * (at.day - from) / (to - from)
		}
	}
	return x
}
