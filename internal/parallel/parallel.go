// Package parallel runs the turns of a loop on several goroutines.
package parallel

import (
	"context"
	"runtime"
	"sync"
	"sync/atomic"
)

// For calls do(0) ... do(count-1), at most workers at a time (0 means one for
// each CPU), and waits for them. Once the context ends it starts no more.
//
// The caller works too, and turns are taken from a counter: a turn here can be
// shorter than the time it takes to wake a goroutine.
func For(ctx context.Context, workers, count int, do func(i int)) {
	if workers == 0 {
		workers = runtime.GOMAXPROCS(0)
	}
	var next atomic.Int64
	work := func() {
		for i := next.Add(1) - 1; i < int64(count) && ctx.Err() == nil; i = next.Add(1) - 1 {
			do(int(i))
		}
	}
	var helpers sync.WaitGroup
	for range min(workers, count) - 1 {
		helpers.Go(work)
	}
	work()
	helpers.Wait()
}
