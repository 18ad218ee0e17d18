package formula

import (
	"errors"
	"fmt"
	"slices"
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

// Limits on all the formulas of a scenario.
const (
	MaxParameters = 500
	MaxOperations = 20_000
)

const grammar = "use numbers, parameters, + - * / ^, round brackets, and exp, log, sqrt, abs, min, max, sin, cos, people or share"

var (
	functions = map[string]Op{"exp": Exp, "log": Log, "sqrt": Sqrt, "abs": Abs, "min": Min, "max": Max}
	// A parameter may have the name of one of these, since format 1 allowed that.
	laterFunctions = map[string]Op{"sin": Sin, "cos": Cos}
	operators      = map[string]Op{"+": Add, "-": Subtract, "*": Multiply, "/": Divide, "^": Power, "**": Power}
)

// parse uses expr for its grammar only. Nothing is ever run but what compute knows.
func parse(text string) (ast.Node, error) {
	if text == "" {
		return nil, errors.New("a value is missing; give a number or a formula")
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

func (s *Scope) compute(node ast.Node) ([]Term, error) {
	switch n := node.(type) {
	case *ast.IntegerNode:
		return []Term{Constant(float64(n.Value))}, nil
	case *ast.FloatNode:
		return finite([]Term{Constant(n.Value)})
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

func (s *Scope) call(name string, arguments []ast.Node) ([]Term, error) {
	if name == "people" || name == "share" {
		return s.total(name, arguments)
	}
	op, known := functions[name]
	if !known {
		op, known = laterFunctions[name]
	}
	switch {
	case !known:
		return nil, fmt.Errorf("there is no function %q; %s", Shorten(name), grammar)
	case op >= Exp && len(arguments) == 1:
		values, err := s.compute(arguments[0])
		values = slices.Clone(values)
		for g, x := range values {
			values[g] = s.Tape.Apply(op, x, x)
		}
		if err != nil {
			return nil, err
		}
		return finite(values)
	case op >= Exp:
		return nil, fmt.Errorf("%s takes one number; write decimals with a point", name)
	case len(arguments) < 2:
		return nil, fmt.Errorf("%s takes two or more numbers; separate them with commas", name)
	}
	return s.fold(op, arguments...)
}

// fold combines the nodes' values from left to right, group by group.
func (s *Scope) fold(op Op, nodes ...ast.Node) ([]Term, error) {
	total, err := s.compute(nodes[0])
	if err != nil {
		return nil, err
	}
	for _, node := range nodes[1:] {
		next, err := s.compute(node)
		if err != nil {
			return nil, err
		}
		combined := make([]Term, max(len(total), len(next)))
		for g := range combined {
			combined[g] = s.Tape.Apply(op, At(total, g), At(next, g))
		}
		total = combined
	}
	if s.Tape.Len() > MaxOperations {
		return nil, fmt.Errorf("the formulas that vary take more than %d operations over all groups; use fewer or shorter ones", MaxOperations)
	}
	return finite(total)
}
