package formula

import (
	"sync"

	"github.com/expr-lang/expr/ast"
)

// parsed keeps the trees of short formulas, which nothing changes. While a slider moves, the same text is compiled
// several times a frame.
var parsed = struct {
	sync.Mutex
	trees map[string]ast.Node
}{trees: map[string]ast.Node{}}

func parseOnce(text string) (ast.Node, error) {
	const longest, most = 200, 1000
	if len(text) > longest {
		return parse(text)
	}
	parsed.Lock()
	defer parsed.Unlock()
	if tree, known := parsed.trees[text]; known {
		return tree, nil
	}
	tree, err := parse(text)
	if err == nil {
		if len(parsed.trees) == most {
			clear(parsed.trees)
		}
		parsed.trees[text] = tree
	}
	return tree, err
}
