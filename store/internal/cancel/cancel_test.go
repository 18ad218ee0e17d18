package cancel_test

import (
	"context"
	"errors"
	"testing"

	"cordon/store/internal/cancel"
)

func TestRunDoesNotWaitForWorkThatIsStuck(t *testing.T) {
	ctx, stop := context.WithCancel(t.Context())
	stuck, unwound := make(chan struct{}), make(chan struct{})
	_, err := cancel.Run(ctx, func() (int, error) {
		defer close(unwound)
		stop()
		<-stuck
		cancel.Poll(ctx)
		t.Error("the work went on after its poll")
		return 1, nil
	})
	if !errors.Is(err, context.Canceled) {
		t.Error(err)
	}
	close(stuck)
	<-unwound
}

func TestAFaultReachesTheCaller(t *testing.T) {
	defer func() {
		if fault := recover(); fault != "out of range" {
			t.Error(fault)
		}
	}()
	_, _ = cancel.Run(t.Context(), func() (int, error) { panic("out of range") })
}
