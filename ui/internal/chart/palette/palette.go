// Package palette has the colours that the window and the charts share. Series colours follow Okabe
// and Ito's set, which people with any common colour blindness can tell apart.
package palette

import (
	"image/color"
	"math"
	"slices"

	"cordon/solver"
)

// A Scheme is the light or the dark set of colours. All are opaque.
type Scheme struct {
	// Background lies behind charts and inputs, and Panel behind what is set off from it.
	Background, Panel color.NRGBA
	Text, Quiet       color.NRGBA
	// Line is for borders and axes, and Grid for what should barely show.
	Line, Grid                     color.NRGBA
	Accent, Good, Warning, Trouble color.NRGBA

	inks [inkCount]color.NRGBA
}

func rgb(hex uint32) color.NRGBA {
	return color.NRGBA{R: uint8(hex >> 16), G: uint8(hex >> 8), B: uint8(hex), A: 255}
}

// The two schemes.
var (
	Light = Scheme{
		Background: rgb(0xffffff), Panel: rgb(0xf4f6f8), Text: rgb(0x1c2530), Quiet: rgb(0x5f6b7a),
		Line: rgb(0xc5ccd5), Grid: rgb(0xe9ecf0),
		Accent: rgb(0x0b69a8), Good: rgb(0x00795a), Warning: rgb(0x9a6200), Trouble: rgb(0xbb3a12),
		inks: [inkCount]color.NRGBA{
			rgb(0x0072b2), rgb(0xd55e00), rgb(0x009e73), rgb(0xe69f00), rgb(0xcc79a7), rgb(0x56b4e9),
			rgb(0x6f4c9b), rgb(0x99901e), rgb(0x7b8694), rgb(0x1c2530),
		},
	}
	Dark = Scheme{
		Background: rgb(0x171b21), Panel: rgb(0x20262e), Text: rgb(0xe6eaef), Quiet: rgb(0x9aa6b4),
		Line: rgb(0x46505c), Grid: rgb(0x282f38),
		Accent: rgb(0x4aa8e8), Good: rgb(0x46c79e), Warning: rgb(0xe8b04a), Trouble: rgb(0xff8a66),
		inks: [inkCount]color.NRGBA{
			rgb(0x3d9be0), rgb(0xf57c35), rgb(0x2cbf92), rgb(0xf0bb45), rgb(0xe092be), rgb(0x9ad6f7),
			rgb(0xa98bd8), rgb(0xc9c158), rgb(0x8f9aa8), rgb(0xe6eaef),
		},
	}
)

// On returns the scheme that suits a background.
func On(background color.Color) *Scheme {
	if color.GrayModel.Convert(background).(color.Gray).Y < 128 {
		return &Dark
	}
	return &Light
}

// An Ink is a series colour that each scheme shows in its own shade.
type Ink int

// The inks. Those before Grey are handed out in turn.
const (
	Blue Ink = iota
	Red
	Green
	Orange
	Pink
	Sky
	Purple
	Olive
	Grey
	Black
	inkCount
)

// Nth is the ink of the n-th of several equals, such as runs.
func Nth(n int) Ink { return Ink(n) % Grey }

// Colour shows an ink.
func (s *Scheme) Colour(ink Ink) color.NRGBA { return s.inks[ink] }

// States gives each state an ink by its part in the model, so that the susceptible are blue and the
// infectious red in every scenario.
func States(s solver.Scenario) []Ink {
	inks, taken := make([]Ink, len(s.States)), map[Ink]bool{}
	var spare []int
	for i, state := range s.States {
		wishes := wishesOf(s, state)
		if at := slices.IndexFunc(wishes, func(ink Ink) bool { return !taken[ink] }); at >= 0 {
			inks[i], taken[wishes[at]] = wishes[at], true
		} else {
			spare = append(spare, i)
		}
	}
	for n, i := range spare {
		inks[i] = Nth(n)
		for _, ink := range []Ink{Purple, Sky, Olive, Pink, Orange, Green, Blue, Red} {
			if !taken[ink] {
				inks[i], taken[ink] = ink, true
				break
			}
		}
	}
	return inks
}

// customary names keep their inks while a model is still being built, and their parts are not yet clear.
var customary = map[string]Ink{"S": Blue, "E": Orange, "I": Red, "R": Green, "H": Purple}

func wishesOf(s solver.Scenario, state solver.State) []Ink {
	var atRisk, infected, passing bool
	for _, t := range s.Transitions {
		if slices.ContainsFunc(t.ContactWith, func(with solver.StateValue) bool { return with.State == state.Name }) {
			return []Ink{Red, Pink, Orange}
		}
		contact := len(t.ContactWith) > 0
		atRisk = atRisk || contact && t.From == state.Name
		infected = infected || contact && t.To == state.Name
		// Waning immunity leads back to those at risk, and makes nobody less recovered.
		passing = passing || t.From == state.Name && !slices.ContainsFunc(s.Transitions, func(next solver.Transition) bool {
			return next.From == t.To && len(next.ContactWith) > 0
		})
	}
	switch usual, known := customary[state.Name]; {
	case state.Deceased:
		return []Ink{Grey}
	case known && !atRisk:
		return []Ink{usual}
	case atRisk:
		return []Ink{Blue, Sky}
	case infected:
		return []Ink{Orange}
	case passing:
		return nil
	}
	return []Ink{Green}
}

// StateColours is States in one scheme's colours.
func (s *Scheme) StateColours(scenario solver.Scenario) []color.Color {
	var colours []color.Color
	for _, ink := range States(scenario) {
		colours = append(colours, s.Colour(ink))
	}
	return colours
}

// Mix returns a with a part of b in it.
func Mix(a, b color.NRGBA, part float64) color.NRGBA {
	channel := func(x, y uint8) uint8 { return uint8(math.Round(float64(x) + part*(float64(y)-float64(x)))) }
	return color.NRGBA{R: channel(a.R, b.R), G: channel(a.G, b.G), B: channel(a.B, b.B), A: 255}
}

// ramp darkens evenly, so that it reads in grey print too.
var ramp = []color.NRGBA{rgb(0xf7f6d9), rgb(0xb5dfb8), rgb(0x52b3bf), rgb(0x2673b0), rgb(0x1d2a69)}

// Ramp is the colour of a heat map, from pale at 0 to dark at 1.
func Ramp(x float64) color.NRGBA {
	if !(x > 0) {
		return ramp[0]
	}
	at := min(x, 1) * float64(len(ramp)-1)
	step := min(int(at), len(ramp)-2)
	return Mix(ramp[step], ramp[step+1], at-float64(step))
}
