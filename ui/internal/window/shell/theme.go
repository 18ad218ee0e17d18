package shell

import (
	"image/color"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/theme"

	"cordon/ui/internal/chart/lettering"
	"cordon/ui/internal/chart/palette"
)

// A themeChoice is the user's choice between light and dark.
type themeChoice string

const (
	desktopTheme themeChoice = ""
	lightTheme   themeChoice = "light"
	darkTheme    themeChoice = "dark"
)

// Fyne's own font of signs has few, and no space, so that it draws a box after an arrow.
func init() {
	if signs, ok := theme.DefaultSymbolFont().(*fyne.StaticResource); ok {
		signs.StaticContent = lettering.Signs()
	}
}

// newTheme returns Cordon's theme, in the colours that the charts use.
// Fyne parses every font anew for each style of text, at 10 MB a style, so the window uses only plain and bold.
func newTheme(choice themeChoice) fyne.Theme {
	return look{Theme: theme.DefaultTheme(), choice: choice}
}

type look struct {
	fyne.Theme
	choice themeChoice
}

func (l look) Color(name fyne.ThemeColorName, variant fyne.ThemeVariant) color.Color {
	s := &palette.Light
	if l.choice == darkTheme || l.choice != lightTheme && variant == theme.VariantDark {
		s, variant = &palette.Dark, theme.VariantDark
	} else {
		variant = theme.VariantLight
	}
	switch name {
	case theme.ColorNameBackground, theme.ColorNameOverlayBackground, theme.ColorNameForegroundOnPrimary:
		return s.Background
	case theme.ColorNameInputBackground, theme.ColorNameHeaderBackground, theme.ColorNameMenuBackground, theme.ColorNameDisabledButton:
		return s.Panel
	case theme.ColorNameButton:
		return palette.Mix(s.Panel, s.Line, 0.25)
	case theme.ColorNameForeground:
		return s.Text
	case theme.ColorNamePlaceHolder:
		return s.Quiet
	case theme.ColorNameDisabled:
		return palette.Mix(s.Quiet, s.Background, 0.4)
	case theme.ColorNameInputBorder:
		return s.Line
	case theme.ColorNameSeparator:
		return palette.Mix(s.Grid, s.Line, 0.4)
	case theme.ColorNamePrimary, theme.ColorNameHyperlink:
		return s.Accent
	case theme.ColorNameSelection, theme.ColorNameFocus:
		return faint(s.Accent, 48)
	case theme.ColorNameScrollBar:
		return faint(s.Quiet, 130)
	case theme.ColorNameScrollBarBackground:
		return color.Transparent
	case theme.ColorNameError:
		return s.Trouble
	case theme.ColorNameWarning:
		return s.Warning
	case theme.ColorNameSuccess:
		return s.Good
	}
	return l.Theme.Color(name, variant)
}

func faint(c color.NRGBA, alpha uint8) color.NRGBA {
	c.A = alpha
	return c
}

// sizes are a little below Fyne's, which are meant for fingers.
var sizes = map[fyne.ThemeSizeName]float32{
	theme.SizeNameText: 13, theme.SizeNameCaptionText: 11, theme.SizeNameSubHeadingText: 15, theme.SizeNameHeadingText: 20,
	theme.SizeNamePadding: 3, theme.SizeNameInnerPadding: 6, theme.SizeNameInlineIcon: 17, theme.SizeNameScrollBar: 10,
	// Without a graphics card, a blur behind a dialog slows every frame.
	theme.SizeNameModalBlurRadius: 0,
}

func (l look) Size(name fyne.ThemeSizeName) float32 {
	if size, ok := sizes[name]; ok {
		return size
	}
	return l.Theme.Size(name)
}
