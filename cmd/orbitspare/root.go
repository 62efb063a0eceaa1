package main

import (
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"github.com/orbitspare/orbitspare/internal/limits"
	"github.com/orbitspare/orbitspare/internal/spelling"
	"github.com/orbitspare/orbitspare/results"
)

// commands is in the order of --help.
func commands(a *app) []*cobra.Command {
	return []*cobra.Command{
		newInitCommand(a),
		newFitCommand(a),
		newEvaluateCommand(a),
		newOptimizeCommand(a),
		newCompareCommand(a),
		newSweepCommand(a),
		newSimulateCommand(a),
		newValidateCommand(a),
		newReproduceCommand(a),
		newStatusCommand(a),
		newResumeCommand(a),
		newReportCommand(a),
	}
}

func init() { cobra.EnableCommandSorting = false }

func newRootCommand(a *app) *cobra.Command {
	root := &cobra.Command{
		Use:   "orbitspare",
		Short: "Find the cheapest way to keep a satellite constellation at strength",
		Long: `Orbitspare finds the cheapest way to keep a satellite constellation at strength:
small launches to each plane, heavy launches to parking orbits, or both.

A SCENARIO is a TOML file or a built-in name (see init --list). Results go to
stdout, progress and warnings to stderr.

Exit codes: 0 done, 1 failed, 2 bad input, 3 no feasible policy, 130 interrupted.`,
		Example: `  orbitspare optimize baseline
  orbitspare init > mine.toml
  orbitspare compare mine.toml --set satellite.failure_rate_per_year=0.1`,
		Version:       programVersion(),
		Args:          knownCommand,
		RunE:          func(cmd *cobra.Command, _ []string) error { return cmd.Help() },
		SilenceErrors: true,
		SilenceUsage:  true,
	}
	root.SetArgs(append([]string{}, a.args...)) // nil would mean os.Args
	root.SetIn(a.stdin)
	root.SetOut(a.stdout)
	root.SetErr(a.stderr)
	root.SetVersionTemplate("orbitspare {{.Version}}\n")
	root.SetFlagErrorFunc(explainFlagError)
	a.addCommonFlags(root)
	root.AddCommand(commands(a)...)
	root.AddCommand(newCompletionCommand(a))
	readIntegersAsDecimal(root)
	return root
}

func (a *app) addCommonFlags(root *cobra.Command) {
	var format, seed string
	flags := root.PersistentFlags()
	flags.StringArrayVar(&a.sets, "set", nil, "change one scenario key, as `KEY=VALUE`; repeatable")
	flags.StringVar(&format, "format", string(results.Table), "print as `FORMAT`: table, json or csv")
	flags.StringVar(&a.out, "out", "", "keep the run in `DIR` (default: a new folder under runs/)")
	flags.StringVar(&seed, "seed", "", "seed the random numbers with `N` (default: search.seed, or 1)")
	flags.IntVar(&a.workers, "workers", 0, "compute on `N` CPUs (default: all); never changes a result")
	flags.BoolVarP(&a.quiet, "quiet", "q", false, "show no progress; warnings and errors still appear")
	_ = root.RegisterFlagCompletionFunc("set", completeKeys) // fails only for a flag that does not exist
	_ = root.RegisterFlagCompletionFunc("format", completeWords(string(results.Table), string(results.JSON), string(results.CSV)))
	_ = root.MarkPersistentFlagDirname("out")

	root.PersistentPreRunE = func(*cobra.Command, []string) error {
		var formatErr, seedErr, workersErr error
		a.format, formatErr = results.ParseFormat(format)
		if flags.Changed("seed") {
			a.seed, seedErr = parseSeed(seed)
		}
		if a.workers < 0 || a.workers > limits.Workers {
			workersErr = badInput("--workers", fmt.Sprintf("is %d", a.workers), fmt.Sprintf("give a number from 1 to the limit of %d", limits.Workers))
		}
		return errors.Join(formatErr, seedErr, workersErr)
	}
}

// readIntegersAsDecimal covers every flag of a command and of those under it:
// to pflag, a job array's 010 would be eight.
func readIntegersAsDecimal(cmd *cobra.Command) {
	for _, flags := range []*pflag.FlagSet{cmd.PersistentFlags(), cmd.Flags()} {
		flags.VisitAll(func(flag *pflag.Flag) {
			if isInteger(flag) {
				flag.Value = decimal{flag.Value}
			}
		})
	}
	for _, child := range cmd.Commands() {
		readIntegersAsDecimal(child)
	}
}

var (
	integerType  = regexp.MustCompile(`^u?int\d*$`)
	leadingZeros = regexp.MustCompile(`^([+-]?)0[0_]*(\d)`)
)

func isInteger(flag *pflag.Flag) bool { return integerType.MatchString(flag.Value.Type()) }

type decimal struct{ pflag.Value }

func (d decimal) Set(text string) error {
	return d.Value.Set(leadingZeros.ReplaceAllString(text, "$1$2"))
}

func parseSeed(text string) (*uint64, error) {
	seed, err := strconv.ParseUint(text, 10, 64)
	if err != nil {
		return nil, badInput("--seed", fmt.Sprintf("is %q", text), "give a whole number of 0 or more, with at most 19 digits")
	}
	return &seed, nil
}

func seeHelp(cmd *cobra.Command) string { return "see " + cmd.CommandPath() + " --help" }

func knownCommand(cmd *cobra.Command, args []string) error {
	if len(args) == 0 {
		return nil
	}
	var names []string
	for _, command := range cmd.Commands() {
		if command.IsAvailableCommand() || command.Name() == "help" {
			names = append(names, command.Name())
		}
	}
	return badInput(strconv.Quote(args[0]), "is not a command", didYouMean(cmd, "", args[0], names))
}

// didYouMean prefers names that begin as the typed one does: --verify is nearer
// to --certify by its letters, but means --verified.
func didYouMean(cmd *cobra.Command, dashes, typed string, names []string) string {
	const shortestStem, longestStem = 3, 5
	stem := strings.ToLower(typed[:min(len(typed), longestStem)])
	near := slices.DeleteFunc(slices.Clone(names), func(name string) bool { return len(stem) < shortestStem || !strings.HasPrefix(name, stem) })
	if len(near) > 0 {
		names = near
	}
	if nearest := spelling.Nearest(typed, names); len(nearest) > 0 {
		near = nearest
	}
	if len(near) == 0 {
		return seeHelp(cmd)
	}
	return "did you mean " + dashes + strings.Join(near, " or "+dashes) + "?"
}

func explainFlagError(cmd *cobra.Command, err error) error {
	if !cmd.HasParent() && cmd.Flags().NArg() > 0 {
		return knownCommand(cmd, cmd.Flags().Args()) // a misspelt command's flags are not the fault
	}
	if invalid, ok := errors.AsType[*pflag.InvalidValueError](err); ok {
		flag := invalid.GetFlag()
		return badInput("--"+flag.Name, fmt.Sprintf("is %q", invalid.GetValue()), "give "+kindOfFlag(flag)+"; "+seeHelp(cmd))
	}
	cure := seeHelp(cmd)
	if unknown, ok := errors.AsType[*pflag.NotExistError](err); ok {
		var names []string
		cmd.Flags().VisitAll(func(flag *pflag.Flag) { names = append(names, flag.Name) })
		cure = didYouMean(cmd, "--", unknown.GetSpecifiedName(), names)
	}
	return badInput(cmd.Name(), err.Error(), cure)
}

func kindOfFlag(flag *pflag.Flag) string {
	if isInteger(flag) {
		return "a whole number"
	}
	switch flag.Value.Type() {
	case "float64":
		return "a number"
	case "duration":
		return "a time with its unit, such as 90s or 2h"
	case "bool":
		return "the flag alone"
	}
	return "another value"
}

func oneArgument(name string) cobra.PositionalArgs {
	return func(cmd *cobra.Command, args []string) error {
		if len(args) == 0 {
			example, _, _ := strings.Cut(strings.TrimSpace(cmd.Example), "\n")
			return badInput(cmd.Name(), "needs a "+name, "for example: "+example)
		}
		return noArguments(cmd, args[1:])
	}
}

func noArguments(cmd *cobra.Command, args []string) error {
	if len(args) == 0 {
		return nil
	}
	cure := seeHelp(cmd)
	if strings.Contains(strings.Join(args, ""), "=") {
		cure = "put each KEY=VALUE after its flag, and quote a value that has spaces"
	}
	return badInput(cmd.Name(), fmt.Sprintf("%q is one argument too many", args[0]), cure)
}

// refuseGiven refuses each of the flags that was given.
func refuseGiven(cmd *cobra.Command, problem, cure string, names ...string) error {
	var problems []error
	for _, name := range names {
		if cmd.Flags().Changed(name) {
			problems = append(problems, badInput("--"+name, problem, cure))
		}
	}
	return errors.Join(problems...)
}

// refuseFlags is for the common flags that a command would otherwise ignore.
func refuseFlags(cmd *cobra.Command, names ...string) error {
	return refuseGiven(cmd, "has no effect on "+cmd.Name(), "leave it out", names...)
}

// needsFlag refuses the dependent flags of one that was not given.
func needsFlag(cmd *cobra.Command, needed string, dependents ...string) error {
	return refuseGiven(cmd, "has no effect without --"+needed, "add that, or leave this out", dependents...)
}

// refuseZero is for flags whose zero the library would take for "not given".
func refuseZero(cmd *cobra.Command, names ...string) error {
	notZero := func(name string) bool { return strings.TrimPrefix(cmd.Flags().Lookup(name).Value.String(), "-") != "0" }
	return refuseGiven(cmd, "is 0", "give a number above 0, or leave the flag out", slices.DeleteFunc(names, notZero)...)
}
