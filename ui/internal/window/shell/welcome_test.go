package shell

import "testing"

func TestTheFirstLaunchShowsItalyAndTheWaysOn(t *testing.T) {
	w := launch(t, t.TempDir(), "")
	w.Expect("COVID-19 in Italy, 2020")
	w.Expect("Intensive care")
	w.Expect("The paper's six experiments…")
	w.Tap("New study…")
	w.Expect("Of those infected")
}
