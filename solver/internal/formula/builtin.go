package formula

import (
	"errors"
	"fmt"
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/expr-lang/expr/ast"
)

// builtIn evaluates a name that no parameter has.
func (s *Scope) builtIn(name string) ([]Term, error) {
	switch name {
	case "pi":
		return []Term{Constant(math.Pi)}, nil
	case "day":
		if s.Day == nil {
			return []Term{s.Tape.Clock(0, 0)}, nil
		}
		return []Term{s.Day()}, nil
	case "population":
		return s.population()
	}
	return nil, fmt.Errorf("there is no parameter %q; %s", Shorten(name), Suggest(name, s.names))
}

func (s *Scope) population() ([]Term, error) {
	// No parameter can have this name, so the chain tells the key from a parameter called population.
	const link = "the population"
	if strings.TrimSpace(s.Population) == "" {
		return nil, errors.New("this counts people, and the scenario has no population; set population")
	}
	if slices.Contains(s.chain, link) {
		return nil, errors.New("the population cannot depend on itself; give it a plain value")
	}
	s.chain = append(s.chain, link)
	defer func() { s.chain = s.chain[:len(s.chain)-1] }()
	return s.Terms(s.Population)
}

var totalCall = regexp.MustCompile(`(^|[^\pL\p{Nd}_])(people|share)\s*\(`)

// replaceTotals puts each state's index in place of its name in people(…) and share(…). A state may have
// any name, such as "in" or "In hospital", which the parser would not take.
func (s *Scope) replaceTotals(text string) (string, error) {
	if !strings.Contains(text, "people") && !strings.Contains(text, "share") {
		return text, nil
	}
	var out strings.Builder
	for {
		call := totalCall.FindStringIndex(text)
		if call == nil {
			return out.String() + text, nil
		}
		out.WriteString(text[:call[1]])
		text = text[call[1]:]
		for first := true; first || strings.HasPrefix(text, ","); first = false {
			if !first {
				out.WriteString(",")
				text = text[1:]
			}
			var name string
			name, text = cutName(strings.TrimSpace(text))
			state := slices.Index(s.States, name)
			if state < 0 {
				return "", fmt.Errorf("there is no state %q to count; %s", Shorten(name), Suggest(name, s.States))
			}
			out.WriteString(strconv.Itoa(state))
		}
	}
}

// cutName takes a name off the front of a list: one in quotes, or else all up to the next comma or bracket.
func cutName(text string) (name, rest string) {
	if quoted, err := strconv.QuotedPrefix(text); err == nil {
		name, _ = strconv.Unquote(quoted)
		return name, strings.TrimSpace(text[len(quoted):])
	}
	end := strings.IndexAny(text+")", ",)")
	return strings.TrimSpace(text[:end]), text[end:]
}

// total computes people(…) or share(…) of the states that replaceTotals has numbered.
func (s *Scope) total(name string, arguments []ast.Node) ([]Term, error) {
	total := Constant(0)
	var counted []int
	for _, argument := range arguments {
		state, ok := argument.(*ast.IntegerNode)
		if !ok || state.Value >= len(s.States) {
			return nil, fmt.Errorf("%s takes the names of states, as in %s(H, C)", name, name)
		}
		if slices.Contains(counted, state.Value) {
			return nil, fmt.Errorf("%s counts %q twice; remove one", name, Shorten(s.States[state.Value]))
		}
		counted = append(counted, state.Value)
		total = s.Tape.Apply(Add, total, s.Tape.Shares(state.Value*s.groups, (state.Value+1)*s.groups))
	}
	if name == "share" {
		return []Term{total}, nil
	}
	population, err := s.population()
	if err != nil {
		return nil, err
	}
	return []Term{s.Tape.Apply(Multiply, total, population[0])}, nil
}
