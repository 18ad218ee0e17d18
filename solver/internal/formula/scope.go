// Package formula turns arithmetic over named parameters into numbers or, where it depends on time, levers
// or the epidemic's state, into a program with a derivative. A value is one term, or one for each group.
package formula

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"
)

// ErrInherited marks a formula that fails only because a parameter in it does.
var ErrInherited = errors.New("mend that first")

// A Scope holds parameters, and evaluates each at most once.
type Scope struct {
	Tape Tape
	// StartDate gives dates their day numbers. Population is the text behind that name. Both may be empty.
	StartDate, Population string
	// States are what people and share can count.
	States []string
	// Day returns the term for that name. Without it, the day is 0.
	Day func() Term

	groups     int
	names      []string
	parameters map[string]*parameter
	// chain lists the parameters being evaluated, to find and name cycles.
	chain []string
}

// An Adapter turns the plain value of a parameter into what formulas see: a lever, say.
type Adapter func(value []Term) ([]Term, error)

type parameter struct {
	text  string
	adapt Adapter
	value []Term
	err   error
}

// NewScope returns an empty scope whose lists have one entry for each of the groups.
func NewScope(groups int) *Scope {
	return &Scope{groups: groups, parameters: map[string]*parameter{}}
}

// Define adds a parameter, unless the name is taken. The adapter may be nil.
func (s *Scope) Define(name, text string, adapt Adapter) {
	if s.parameters[name] == nil {
		s.names = append(s.names, name)
		s.parameters[name] = &parameter{text: text, adapt: adapt}
	}
}

// Defines reports whether there is such a parameter.
func (s *Scope) Defines(name string) bool { return s.parameters[name] != nil }

// Parameter evaluates one parameter.
func (s *Scope) Parameter(name string) ([]Term, error) {
	p := s.parameters[name]
	if p == nil {
		return s.builtIn(name)
	}
	if p.value == nil && p.err == nil {
		s.chain = append(s.chain, name)
		value, err := s.Terms(p.text)
		if err == nil && p.adapt != nil {
			value, err = p.adapt(value)
		}
		p.value, p.err, s.chain = value, err, s.chain[:len(s.chain)-1]
	}
	return p.value, p.err
}

func (s *Scope) lookUp(name string) ([]Term, error) {
	if at := slices.Index(s.chain, name); at >= 0 {
		circle := strings.Join(s.chain[at:], " → ")
		return nil, fmt.Errorf("the formulas go in a circle (%s → %s); give one of them a plain value", Shorten(circle), Shorten(name))
	}
	value, err := s.Parameter(name)
	if err != nil && s.parameters[name] != nil {
		return nil, fmt.Errorf("it uses %q, which has a fault; %w", Shorten(name), ErrInherited)
	}
	return value, err
}

// Terms computes a constant, a formula or a list. The terms must not be changed. Those that do not vary
// are finite.
func (s *Scope) Terms(text string) ([]Term, error) {
	items := Split(text)
	if items == nil {
		return s.single(text)
	}
	if len(items) != s.groups {
		return nil, fmt.Errorf("the list has %d entries; give one for each group (%d), or a single number", len(items), s.groups)
	}
	values := make([]Term, len(items))
	for g, item := range items {
		value, err := s.single(item)
		if err != nil {
			return nil, fmt.Errorf("entry %d: %w", g+1, err)
		}
		values[g] = At(value, g)
	}
	return values, nil
}

// Evaluate returns the values of Terms, all finite.
func (s *Scope) Evaluate(text string) ([]float64, error) {
	terms, err := s.Terms(text)
	if err != nil {
		return nil, err
	}
	values := make([]float64, len(terms))
	for g, term := range terms {
		if values[g] = term.Value; math.IsNaN(term.Value) || math.IsInf(term.Value, 0) {
			return nil, errors.New("this has no value until the epidemic is under way")
		}
	}
	return values, nil
}

// At is a value's entry for one group.
func At[T Term | float64](value []T, group int) T {
	return value[min(group, len(value)-1)]
}

func (s *Scope) single(text string) ([]Term, error) {
	text = strings.TrimSpace(text)
	if s.parameters[text] != nil {
		return s.lookUp(text)
	}
	if x, err := strconv.ParseFloat(text, 64); err == nil {
		return finite([]Term{Constant(x)})
	}
	if len(text) > MaxLength {
		return nil, fmt.Errorf("the formula is longer than %d characters; move parts of it into parameters", MaxLength)
	}
	text, err := s.replaceTotals(text)
	if err == nil {
		text, err = s.replaceDates(text)
	}
	if err != nil {
		return nil, err
	}
	tree, err := parseOnce(text)
	if err != nil {
		return nil, err
	}
	return s.compute(tree)
}

func finite(value []Term) ([]Term, error) {
	for _, x := range value {
		if !x.Varies() && (math.IsNaN(x.Value) || math.IsInf(x.Value, 0)) {
			return nil, errors.New("this is not a finite number; look for a division by 0, or a root or logarithm of a negative number")
		}
	}
	return value, nil
}
