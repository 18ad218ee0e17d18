package shell

import (
	"cordon/ui/internal/widget/workbench"
	"cordon/ui/internal/window/modeltab"
	"cordon/ui/internal/window/newstudy"
)

// firstExample is what the first launch opens on.
const firstExample = "italy-2020"

// welcome offers the ways on from the first example, until it is edited.
func welcome(bench *workbench.Bench) workbench.Notice {
	return workbench.Notice{
		Text: "An example: Italy in 2020 with no second lockdown, so the first only puts deaths off.", Lasting: true, Revision: bench.Doc.Revision(),
		Action: "New study…", Do: func() { newstudy.Show(bench) },
		Other: "The paper's six experiments…", DoOther: func() { modeltab.ShowGallery(bench) },
	}
}
