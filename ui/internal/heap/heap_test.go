package heap_test

import (
	"runtime"
	"runtime/metrics"
	"testing"

	"cordon/ui/internal/heap"
)

func TestRoomForGarbageFollowsTheLiveHeap(t *testing.T) {
	t.Setenv("GOGC", "")
	heap.Pace(20)
	for _, c := range []struct{ live, goal uint64 }{{0, 24}, {60, 84}, {400, 480}, {0, 24}} {
		alive := make([]byte, c.live<<20)
		goal := []metrics.Sample{{Name: "/gc/heap/goal:bytes"}}
		for tries := 0; ; tries++ {
			runtime.GC()
			runtime.Gosched()
			metrics.Read(goal)
			if got := goal[0].Value.Uint64() >> 20; got+2 >= c.goal && got <= c.goal+2 {
				break
			} else if tries == 1000 {
				t.Fatalf("with %d MB alive the next collection is at %d MB, want %d", c.live, got, c.goal)
			}
		}
		runtime.KeepAlive(alive)
	}
}
