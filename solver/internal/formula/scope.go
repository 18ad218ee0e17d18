// Package formula evaluates arithmetic over named parameters. A value is one number, or one for
// each group.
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
	groups     int
	names      []string
	parameters map[string]*parameter
	// chain lists the parameters being evaluated, to find and name cycles.
	chain []string
}

type parameter struct {
	text  string
	value []float64
	err   error
}

// NewScope returns an empty scope whose lists have one entry for each of the groups.
func NewScope(groups int) *Scope {
	return &Scope{groups: groups, parameters: map[string]*parameter{}}
}

// Define adds a parameter, unless the name is taken.
func (s *Scope) Define(name, text string) {
	if s.parameters[name] == nil {
		s.names = append(s.names, name)
		s.parameters[name] = &parameter{text: text}
	}
}

// Parameter evaluates one parameter.
func (s *Scope) Parameter(name string) ([]float64, error) {
	p := s.parameters[name]
	if p == nil {
		return nil, fmt.Errorf("there is no parameter %q; %s", Shorten(name), Suggest(name, s.names))
	}
	if p.value == nil && p.err == nil {
		s.chain = append(s.chain, name)
		p.value, p.err = s.Evaluate(p.text)
		s.chain = s.chain[:len(s.chain)-1]
	}
	return p.value, p.err
}

// Values returns the parameters evaluated so far.
func (s *Scope) Values() map[string][]float64 {
	values := make(map[string][]float64, len(s.parameters))
	for name, p := range s.parameters {
		values[name] = p.value
	}
	return values
}

func (s *Scope) lookUp(name string) ([]float64, error) {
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

// Evaluate computes a constant, a formula or a list. All values returned are finite, and must not
// be changed.
func (s *Scope) Evaluate(text string) ([]float64, error) {
	items := Split(text)
	if items == nil {
		return s.single(text)
	}
	if len(items) != s.groups {
		return nil, fmt.Errorf("the list has %d entries; give one for each group (%d), or a single number", len(items), s.groups)
	}
	values := make([]float64, len(items))
	for g, item := range items {
		value, err := s.single(item)
		if err != nil {
			return nil, fmt.Errorf("entry %d: %w", g+1, err)
		}
		values[g] = At(value, g)
	}
	return values, nil
}

// At is a value's entry for one group.
func At(value []float64, group int) float64 {
	return value[min(group, len(value)-1)]
}

func (s *Scope) single(text string) ([]float64, error) {
	text = strings.TrimSpace(text)
	if s.parameters[text] != nil {
		return s.lookUp(text)
	}
	if x, err := strconv.ParseFloat(text, 64); err == nil {
		return finite([]float64{x})
	}
	tree, err := parse(text)
	if err != nil {
		return nil, err
	}
	return s.compute(tree)
}

func finite(value []float64) ([]float64, error) {
	for _, x := range value {
		if math.IsNaN(x) || math.IsInf(x, 0) {
			return nil, errors.New("this is not a finite number; look for a division by 0, or a root or logarithm of a negative number")
		}
	}
	return value, nil
}
