package workbench

import (
	"slices"

	"cordon/solver"
	"cordon/ui/internal/document/edit"
)

// keepPosterior drops a fit's draws with the document that they belong to, and keeps them with a parameter that
// is renamed.
func (b *Bench) keepPosterior() {
	var before []string
	opened := 0
	b.Doc.OnChange(func() {
		names := edit.ParameterNames(b.Doc.Scenario())
		if sample := b.Posterior.Get(); b.Doc.Opened() != opened {
			b.Posterior.value = nil
		} else if sample != nil {
			b.Posterior.value = renamed(sample, edit.Renames(before, names))
		}
		before, opened = names, b.Doc.Opened()
	})
}

func renamed(sample *solver.Sample, renames map[string]string) *solver.Sample {
	for i, old := range sample.Names {
		if name, found := renames[old]; found {
			changed := *sample
			changed.Names = slices.Clone(changed.Names)
			changed.Names[i], sample = name, &changed
		}
	}
	return sample
}
