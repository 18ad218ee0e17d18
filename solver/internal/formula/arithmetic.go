package formula

import (
	"errors"
	"fmt"
	"math"
	"strings"
	"unicode"

	"github.com/expr-lang/expr/ast"
	"github.com/expr-lang/expr/parser"
)

// Limits on one formula.
const (
	MaxLength = 1000
	MaxDepth  = 30
)

// MaxParameters limits the parameters of a scenario.
const MaxParameters = 500

const grammar = "use numbers, parameters, + - * / ^, round brackets, and exp, log, sqrt, abs, min or max"

// A function takes either one argument, or two and more.
type function struct {
	one func(float64) float64
	two func(a, b float64) float64
}

var functions = map[string]function{
	"exp": {one: math.Exp}, "log": {one: math.Log}, "sqrt": {one: math.Sqrt}, "abs": {one: math.Abs},
	"min": {two: math.Min}, "max": {two: math.Max},
}

var operators = map[string]func(a, b float64) float64{
	"+":  func(a, b float64) float64 { return a + b },
	"-":  func(a, b float64) float64 { return a - b },
	"*":  func(a, b float64) float64 { return a * b },
	"/":  func(a, b float64) float64 { return a / b },
	"^":  math.Pow,
	"**": math.Pow,
}

// parse uses expr for its grammar only. Nothing is ever run but what compute knows.
func parse(text string) (ast.Node, error) {
	if text == "" {
		return nil, errors.New("a value is missing; give a number or a formula")
	}
	if len(text) > MaxLength {
		return nil, fmt.Errorf("the formula is longer than %d characters; move parts of it into parameters", MaxLength)
	}
	depth := 0
	for _, r := range text {
		switch {
		case r == '(':
			if depth++; depth > MaxDepth {
				return nil, fmt.Errorf("brackets are nested more than %d deep; move parts of the formula into parameters", MaxDepth)
			}
		case r == ')':
			depth--
		case r == ',' && depth == 0:
			return nil, fmt.Errorf("%q has a comma; write decimals with a point and thousands without a mark", Shorten(text))
		case !unicode.IsLetter(r) && !unicode.IsDigit(r) && !strings.ContainsRune("+-*/^.,_ \t\r\n", r):
			return nil, fmt.Errorf("%q is not allowed in a formula; %s", r, grammar)
		}
	}
	tree, err := parser.Parse(text)
	// The parser would drop the rest of "1 // 2" as a comment.
	if err != nil || strings.Contains(text, "//") || strings.Contains(text, "/*") {
		return nil, fmt.Errorf("%q is not a complete formula; %s", Shorten(text), grammar)
	}
	return tree.Node, nil
}

func (s *Scope) compute(node ast.Node) ([]float64, error) {
	switch n := node.(type) {
	case *ast.IntegerNode:
		return []float64{float64(n.Value)}, nil
	case *ast.FloatNode:
		return finite([]float64{n.Value})
	case *ast.IdentifierNode:
		return s.lookUp(n.Value)
	case *ast.UnaryNode:
		if op, ok := operators[n.Operator]; ok {
			return s.fold(op, &ast.IntegerNode{}, n.Node)
		}
	case *ast.BinaryNode:
		if op, ok := operators[n.Operator]; ok {
			return s.fold(op, n.Left, n.Right)
		}
	case *ast.BuiltinNode:
		return s.call(n.Name, n.Arguments)
	case *ast.CallNode:
		if callee, ok := n.Callee.(*ast.IdentifierNode); ok {
			return s.call(callee.Value, n.Arguments)
		}
	}
	return nil, errors.New("this is not arithmetic; " + grammar)
}

func (s *Scope) call(name string, arguments []ast.Node) ([]float64, error) {
	f, known := functions[name]
	switch {
	case !known:
		return nil, fmt.Errorf("there is no function %q; %s", Shorten(name), grammar)
	case f.one != nil && len(arguments) == 1:
		return s.fold(func(_, x float64) float64 { return f.one(x) }, &ast.IntegerNode{}, arguments[0])
	case f.one != nil:
		return nil, fmt.Errorf("%s takes one number; write decimals with a point", name)
	case len(arguments) < 2:
		return nil, fmt.Errorf("%s takes two or more numbers; separate them with commas", name)
	}
	return s.fold(f.two, arguments...)
}

// fold combines the nodes' values from left to right, group by group.
func (s *Scope) fold(op func(a, b float64) float64, nodes ...ast.Node) ([]float64, error) {
	total, err := s.compute(nodes[0])
	if err != nil {
		return nil, err
	}
	for _, node := range nodes[1:] {
		next, err := s.compute(node)
		if err != nil {
			return nil, err
		}
		combined := make([]float64, max(len(total), len(next)))
		for g := range combined {
			combined[g] = op(At(total, g), At(next, g))
		}
		total = combined
	}
	return finite(total)
}
