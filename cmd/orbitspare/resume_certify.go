package main

import (
	"encoding/json"
	"slices"
	"time"

	"github.com/orbitspare/orbitspare/cmd/orbitspare/internal/runfolder"
)

const certifyTimeFlag = "certify-time"

// lengthenProof leaves the folder as if the run had been given the longer time, and had been stopped.
func (r *activeRun) lengthenProof(more time.Duration) error {
	if more <= 0 {
		return badInput("--"+certifyTimeFlag, "is not above 0", "give a time such as 90s or 2h")
	}
	manifest := &r.folder.Manifest
	var options optimizeOptions
	if r.folder.Options(&options) != nil || manifest.Command != optimizeJob.name || options.CertifySeconds == 0 {
		return badInput("--"+certifyTimeFlag, r.folder.Path+" is not a run of optimize --certify, so it has no proof to go on with", "leave it out")
	}
	release, err := r.folder.Lock()
	if err != nil {
		return err
	}
	defer release()
	if stored, finished := optimizeJob.stored(r); finished && stored.Certificate != nil && stored.Certificate.Complete {
		r.app.note("The proof is complete, and needs no more time")
		return nil
	}
	if err := r.folder.Options(&options); err != nil { // the last holder of the lock may have lengthened it
		return err
	}
	const longest = 100 * 365 * 24 * time.Hour // a sum of durations must not overflow
	options.CertifySeconds = min(options.CertifySeconds+more.Seconds(), longest.Seconds())
	if manifest.Options, err = json.Marshal(options); err != nil {
		return err
	}
	if at := slices.Index(manifest.Arguments, "--"+certifyTimeFlag); at >= 0 && at+1 < len(manifest.Arguments) {
		manifest.Arguments = slices.Delete(manifest.Arguments, at, at+2)
	}
	manifest.Arguments = append(manifest.Arguments, "--"+certifyTimeFlag, time.Duration(options.CertifySeconds*float64(time.Second)).String())
	if err := r.folder.Reopen(); err != nil {
		return err
	}
	return r.folder.SaveJSON(runfolder.ManifestFile, manifest)
}
