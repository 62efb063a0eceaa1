package main

import (
	"context"
	"fmt"
	"strconv"
	"strings"

	"github.com/spf13/cobra"

	"github.com/orbitspare/orbitspare/internal/shell"
	"github.com/orbitspare/orbitspare/optimize/campaign"
	"github.com/orbitspare/orbitspare/results"
)

const shardHelp = "search only share `I/N` of the points, I from 1 to N"

type shard struct{ number, count int }

// parseShard gives nil if the flag was not given.
func parseShard(cmd *cobra.Command, text string) (*shard, error) {
	if !cmd.Flags().Changed("shard") {
		return nil, nil
	}
	numberText, countText, _ := strings.Cut(text, "/")
	number, numberErr := strconv.Atoi(strings.TrimSpace(numberText))
	count, countErr := strconv.Atoi(strings.TrimSpace(countText))
	if numberErr != nil || countErr != nil || number < 1 || number > count {
		return nil, badInput("--shard", fmt.Sprintf("is %q", text), "give I/N with I from 1 to N, such as 1/4")
	}
	return &shard{number, count}, nil
}

// searchShard saves a share of a sweep's searches, and leaves the rest to resume.
func (r *activeRun) searchShard(ctx context.Context, share shard) error {
	if r.folder.Manifest.Finished {
		r.app.note("%s is finished already", r.folder.Path)
		return nil
	}
	var stored studyOptions
	if err := r.folder.Options(&stored); err != nil {
		return err
	}
	release, err := r.folder.Share()
	if err != nil {
		return r.resumable(err)
	}
	defer release()

	r.app.note("Shard %d of %d in %s; workers: %d", share.number, share.count, r.folder.Path, r.app.workerCount())
	options, bar := r.study(stored)
	tally, err := campaign.SweepShard(ctx, r.scenario, options, share.number, share.count)
	bar.close()
	if err != nil {
		return r.resumable(err)
	}
	if err := results.WriteShard(r.app.stdout, r.app.format, tally); err != nil {
		return err
	}
	if tally.Searched < tally.Points {
		return r.resumable(errInterrupted)
	}
	r.app.note("When every shard has ended, run: %s", shell.Join("orbitspare", "resume", r.folder.Path))
	if tally.Failed > 0 {
		return fmt.Errorf("%d of this shard's %d searches failed; the sweep's tables will say why", tally.Failed, tally.Points)
	}
	return nil
}
