// Package rough lets a search ask the chains for less than their usual accuracy.
// It travels in the context because no user of the model should get such a solve.
package rough

import "context"

type key struct{}

// Allow lets solves under the context be so many times as far off as usual.
func Allow(ctx context.Context, slack float64) context.Context {
	return context.WithValue(ctx, key{}, slack)
}

// Slack is the factor on every tolerance of a solve: 1, unless more was allowed.
func Slack(ctx context.Context) float64 {
	slack, _ := ctx.Value(key{}).(float64)
	return max(1, slack)
}
