package cli

import (
	"errors"
	"fmt"
	"math"
	"strconv"

	"github.com/spf13/cobra"
)

// An amount is the value of a flag that must be above 0, since the solver takes 0 for its default.
// Unlike the library's whole numbers it reads 1e6, and does not take 010 for eight.
type amount[T int | float64] struct{ value *T }

func positive[T int | float64](value *T) amount[T] { return amount[T]{value} }

func (a amount[T]) String() string { return fmt.Sprint(*a.value) }
func (amount[T]) Type() string     { return "number" }

func (a amount[T]) Set(text string) error {
	x, err := strconv.ParseFloat(text, 64)
	switch {
	case err != nil || math.IsNaN(x) || x <= 0:
		return errors.New("give a number above 0, with a point for decimals and no mark for thousands")
	case x > math.MaxInt32:
		return errors.New("give a smaller number")
	case float64(T(x)) != x:
		return errors.New("give a whole number")
	}
	*a.value = T(x)
	return nil
}

// A seed is read in base 10 whatever zeros it starts with, as in a script's 01, 02, … 99.
type seed uint64

func (s *seed) String() string { return strconv.FormatUint(uint64(*s), 10) }
func (*seed) Type() string     { return "number" }

func (s *seed) Set(text string) error {
	n, err := strconv.ParseUint(text, 10, 64)
	if err != nil {
		return errors.New("give a whole number from 0 up")
	}
	*s = seed(n)
	return nil
}

// noteIdle says which of some flags were given in vain, because what they need was not.
func noteIdle(c *cobra.Command, given bool, needed string, flags ...string) {
	for _, name := range flags {
		if !given && c.Flags().Changed(name) {
			c.PrintErrf("note: --%s has no effect without %s.\n", name, needed)
		}
	}
}

func printNotes(c *cobra.Command, path string, notes []string) {
	for _, note := range notes {
		c.PrintErrf("note: %s: %s\n", path, note)
	}
}
