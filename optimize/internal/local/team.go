package local

import (
	"context"
	"iter"
	"slices"

	"github.com/orbitspare/orbitspare/internal/parallel"
)

// Perform calls do(0) ... do(count-1) on the workers, and waits for them.
type Perform func(count int, do func(i int))

// Together runs several local searches in step, and pools their batches: one
// alone has too few tasks to keep the workers busy. Each must do its solves
// through the Perform that it is given. Between batches an archive does not
// change, so neither the workers nor their speed can change a result.
func Together(ctx context.Context, workers int, afterBatch func(), searches ...func(Perform)) {
	nexts := make([]func() ([]func(), bool), len(searches))
	for i, search := range searches {
		next, stop := iter.Pull(func(yield func([]func()) bool) {
			search(func(count int, do func(int)) {
				batch := make([]func(), count)
				for j := range batch {
					batch[j] = func() { do(j) }
				}
				yield(batch)
			})
		})
		defer stop()
		nexts[i] = next
	}
	for going := make([]bool, len(nexts)); ; afterBatch() {
		batches := make([][]func(), len(nexts))
		parallel.For(context.WithoutCancel(ctx), workers, len(nexts), func(i int) { batches[i], going[i] = nexts[i]() })
		if !slices.Contains(going, true) {
			return
		}
		tasks := slices.Concat(batches...)
		parallel.For(ctx, workers, len(tasks), func(i int) { tasks[i]() })
	}
}
