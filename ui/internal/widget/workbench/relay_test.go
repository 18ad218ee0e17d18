package workbench_test

import (
	"slices"
	"testing"

	"cordon/ui/internal/widget/workbench"
)

func TestARelayKeepsTheOrder(t *testing.T) {
	loop := make(chan func(), 100)
	relay := workbench.NewRelay(func(f func()) { loop <- f })
	defer relay.Stop()
	var got []int
	for i := range 50 {
		relay.Post(func() { got = append(got, i) })
	}
	for len(got) < 50 {
		(<-loop)()
	}
	if !slices.IsSorted(got) {
		t.Errorf("ran in the order %v", got)
	}
}

func TestARelayRunsNothingOffTheUIThread(t *testing.T) {
	entered, left := make(chan struct{}), make(chan struct{})
	relay := workbench.NewRelay(func(f func()) {
		close(entered)
		f()
		close(left)
	})
	relay.Post(func() { t.Error("a callback ran after the loop had ended") })
	<-entered
	relay.Stop()
	<-left
}
