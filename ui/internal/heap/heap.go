// Package heap says how often the program collects its garbage.
//
// Go waits until the heap has grown by a fixed share. No one share suits both a heap of 2 MB, which is then
// collected during a single solve, and the window's after a robust plan, which would carry 100 MB of garbage.
package heap

import (
	"os"
	"runtime"
	"runtime/debug"
	"runtime/metrics"
	"sync"
	"sync/atomic"
)

// leastGarbage is how many bytes may gather between two collections, however little is alive.
const leastGarbage = 24 << 20

var (
	share atomic.Int64
	once  sync.Once
)

// Pace lets garbage grow to a percentage of the live heap, or to 24 MB if that is more, unless the user has set GOGC.
func Pace(percent int64) {
	if share.Store(percent); os.Getenv("GOGC") == "" {
		once.Do(pace)
	}
}

func pace() {
	live := []metrics.Sample{{Name: "/gc/heap/live:bytes"}}
	metrics.Read(live)
	// Go scales its smallest heap by the same percentage.
	const smallestHeap = 4 << 20
	debug.SetGCPercent(max(int(share.Load()), int(100*leastGarbage/max(live[0].Value.Uint64(), smallestHeap))))
	// The next collection finds this object dead. With a pointer in it, it shares its memory with no other.
	runtime.AddCleanup(new(*byte), func(struct{}) { pace() }, struct{}{})
}
