package main

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/imf-tev/imf-tev/format"
	"github.com/imf-tev/imf-tev/imf"
	"github.com/imf-tev/imf-tev/imf/timecode"
	"github.com/imf-tev/imf-tev/imp"
)

// A checkedValue is a flag whose text is checked as the command line is parsed.
type checkedValue struct {
	text string
	set  func(string) error
}

func (c *checkedValue) String() string { return c.text }
func (c *checkedValue) Type() string   { return "string" }
func (c *checkedValue) Set(s string) error {
	c.text = s
	return c.set(s)
}

func checkedFlag(cmd *cobra.Command, name, usage string, set func(string) error) {
	cmd.Flags().Var(&checkedValue{set: set}, name, usage)
}

func complete(cmd *cobra.Command, flag string, values ...string) {
	cmd.RegisterFlagCompletionFunc(flag, cobra.FixedCompletions(values, cobra.ShellCompDirectiveNoFileComp))
}

func choiceFlag(cmd *cobra.Command, value *string, name, usage string, choices ...string) {
	checkedFlag(cmd, name, usage, func(s string) error {
		*value = strings.ToLower(s)
		if !slices.Contains(choices, *value) {
			return fmt.Errorf("choose from %s", strings.Join(choices, ", "))
		}
		return nil
	})
	complete(cmd, name, choices...)
}

// nonEmptyFlag refuses the empty value that an unset shell variable gives.
func nonEmptyFlag(cmd *cobra.Command, value *string, name, usage string) {
	checkedFlag(cmd, name, usage, func(s string) error {
		*value = strings.TrimSpace(s)
		if *value == "" {
			return errors.New("it cannot be empty")
		}
		return nil
	})
}

func formatNames(wanted func(format.Format) bool) (names []string) {
	for _, f := range format.All() {
		if wanted(f) {
			names = append(names, f.Name)
		}
	}
	return names
}

// timeFlag checks only the form of a TIME. Its value is not known without a timeline.
func timeFlag(cmd *cobra.Command, value *string, name, usage string) {
	checkedFlag(cmd, name, usage, func(s string) error {
		*value = s
		if checkTimecode(s) == nil {
			return nil
		}
		_, err := timecode.Timeline{Rate: imf.Rate{Num: 1, Den: 1}}.ParseTime(s)
		return err
	})
}

// checkTimecode refuses text that could not be a timecode at any rate.
func checkTimecode(s string) error {
	_, err := timecode.ParseAs(s, math.MaxUint32, false)
	return err
}

func trackFlag(cmd *cobra.Command, value *string, name, usage string) {
	cmd.Flags().StringVar(value, name, "", usage)
	complete(cmd, name, "events", "image", "audio", "markers")
}

func (a *app) jsonFlag(cmd *cobra.Command) {
	cmd.Flags().BoolVar(&a.json, "json", false, "print the result as JSON")
}

func (a *app) reproducibleFlag(cmd *cobra.Command) {
	cmd.Flags().BoolVar(&a.reproducible, "reproducible", false,
		"write the same bytes for the same inputs, dated by SOURCE_DATE_EPOCH")
}

func (d *destination) flags(cmd *cobra.Command, usage string) {
	cmd.Flags().StringVarP(&d.path, "output", "o", "", usage)
	cmd.Flags().BoolVar(&d.force, "force", false, "replace output that exists")
}

func rateFlag(cmd *cobra.Command, rate *imf.Rate) {
	checkedFlag(cmd, "rate", "the frame `RATE` in which the events are counted", func(s string) (err error) {
		*rate, err = imf.ParseRate(s)
		return err
	})
	complete(cmd, "rate", "23.976", "24", "25", "29.97", "30", "50", "59.94", "60")
}

func entryPointFlag(cmd *cobra.Command, value *string) {
	timeFlag(cmd, value, "entry-point", "the `TIME` in the input at which the composition starts")
}

func fromCPLFlag(cmd *cobra.Command, value *string) {
	cmd.Flags().StringVar(value, "from-cpl", "", "the CPL to use in the old package, by `ID|FILE`")
}

func noHashesFlag(cmd *cobra.Command, value *bool) {
	cmd.Flags().BoolVar(value, "no-hashes", false, "do not compute the hashes of a package's files")
}

// severalCPLs annotates a command that takes --cpl more than once.
const severalCPLs = "severalCPLs"

// packageFlags say how a PACKAGE is opened.
func packageFlags(cmd *cobra.Command, opt *imp.Options) {
	takesSeveral := cmd.Annotations[severalCPLs] != ""
	usage := "the CPL to use in a package with several, by `ID|FILE`"
	if takesSeveral {
		usage += " (repeatable)"
	}
	checkedFlag(cmd, "cpl", usage, func(ref string) error {
		switch {
		case opt.CPL == "" || opt.CPL == ref:
			opt.CPL = ref
		case takesSeveral:
			opt.MoreCPLs = append(opt.MoreCPLs, ref)
		default:
			return fmt.Errorf("%s works on one CPL, so give --cpl once", cmd.Name())
		}
		return nil
	})
	withFlag(cmd, &opt.With)
}

func hasPackageFlags(opt imp.Options) bool { return opt.CPL != "" || len(opt.With) > 0 }

func withFlag(cmd *cobra.Command, with *[]string) {
	cmd.Flags().StringArrayVar(with, "with", nil,
		"also use the package in `DIR`, such as the original with the picture and sound (repeatable)")
	cmd.MarkFlagDirname("with")
}

// required makes flags mandatory, and refuses the empty value that an unset
// shell variable gives.
func required(cmd *cobra.Command, names ...string) {
	cmd.PreRunE = func(*cobra.Command, []string) error {
		for _, name := range names {
			f := cmd.Flags().Lookup(name)
			if f.Value.String() == "" {
				return fmt.Errorf("%s needs --%s: %s", cmd.Name(), name, strings.ReplaceAll(f.Usage, "`", ""))
			}
		}
		return nil
	}
}

// exclusive refuses two flags together, in plainer words than cobra's.
func exclusive(cmd *cobra.Command, one, other string) {
	checkArgs := cmd.Args
	cmd.Args = func(cmd *cobra.Command, args []string) error {
		if cmd.Flags().Changed(one) && cmd.Flags().Changed(other) {
			return fmt.Errorf("give --%s or --%s, not both", one, other)
		}
		return checkArgs(cmd, args)
	}
}
