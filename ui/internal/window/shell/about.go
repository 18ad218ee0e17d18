package shell

import (
	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/canvas"
	"fyne.io/fyne/v2/container"

	"cordon/assets"
	"cordon/ui/internal/widget/fields"
)

// showAbout gives the version and the source of the model.
func showAbout(window fyne.Window) {
	icon := canvas.NewImageFromResource(fyne.NewStaticResource("cordon.png", assets.Icon))
	icon.SetMinSize(fyne.NewSquareSize(64))
	fields.Ask(window, "About "+assets.Name, fields.Column(
		fields.Row(fields.Tight(
			fields.NewHeading(assets.Name+" "+assets.Version),
			fields.NewText("See how people respond to epidemic policy, and find the best incentives."),
		), container.NewCenter(icon)),
		fields.NewText("The model is that of Aurell, Carmona, Dayanıklı and Laurière, “Optimal incentives to mitigate epidemics: "+
			"a Stackelberg mean field game approach”, extended to any states and groups."),
		fields.NewHint("Each built-in scenario says in its notes which of its numbers are published, and which are illustrative."),
	), "Close")
}
