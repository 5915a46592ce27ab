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

// checked is a flag whose text is judged as the command line is read.
type checked struct {
	text string
	set  func(string) error
}

func (c *checked) String() string { return c.text }
func (c *checked) Type() string   { return "string" }
func (c *checked) Set(s string) error {
	c.text = s
	return c.set(s)
}

func checkedFlag(cmd *cobra.Command, name, usage string, set func(string) error) {
	cmd.Flags().Var(&checked{set: set}, name, usage)
}

func complete(cmd *cobra.Command, flag string, values ...string) {
	cmd.RegisterFlagCompletionFunc(flag, cobra.FixedCompletions(values, cobra.ShellCompDirectiveNoFileComp))
}

func choiceFlag(cmd *cobra.Command, value *string, name, usage string, choices ...string) {
	checkedFlag(cmd, name, usage, func(s string) error {
		if *value = strings.ToLower(s); !slices.Contains(choices, *value) {
			return fmt.Errorf("choose from %s", strings.Join(choices, ", "))
		}
		return nil
	})
	complete(cmd, name, choices...)
}

func formatNames(writable bool) (names []string) {
	for _, f := range format.All() {
		if writable && f.CanWrite() || !writable && f.CanRead() {
			names = append(names, f.Name)
		}
	}
	return names
}

// timeFlag checks the form of a TIME; its value needs a timeline.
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

// checkTimecode refuses what is a timecode at no base.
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
	cmd.Flags().BoolVar(&a.reproducible, "reproducible", false, "derive ids from the inputs, and take the time from SOURCE_DATE_EPOCH")
}

func (d *destination) flags(cmd *cobra.Command, usage string) {
	cmd.Flags().StringVarP(&d.path, "output", "o", "", usage)
	cmd.Flags().BoolVar(&d.force, "force", false, "replace output that exists")
}

// inputFlags say how an INPUT is read.
func inputFlags(cmd *cobra.Command, opt *format.Options) {
	choiceFlag(cmd, &opt.From, "from", "read the input as this `FORMAT`, not by its content", formatNames(false)...)
	checkedFlag(cmd, "rate", "the edit `RATE` of the events", func(s string) (err error) {
		opt.Rate, err = imf.ParseRate(s)
		return err
	})
	complete(cmd, "rate", "23.976", "24", "25", "29.97", "30", "50", "59.94", "60")
	checkedFlag(cmd, "start", "the `TIMECODE` of time zero (default: the CPL's, else the file's own, else 00:00:00:00)", func(s string) error {
		opt.Start = s
		return checkTimecode(s)
	})
	readingFlags(cmd, opt)
	f := cmd.Flags()
	f.StringVar(&opt.Package, "package", "", "`WHICH` package of an MXF file to read: material, source, all, or its number, name or UMID")
	f.StringVar(&opt.Presentation, "presentation", "", "the presentation of a MovieLabs manifest, by its `ID` or the end of that")
	f.StringVar(&opt.Columns.Start, "start-column", "", "a spreadsheet's `COLUMN` of starts, by heading or number; add :frames, :seconds or :ms for a unit")
	f.StringVar(&opt.Columns.End, "end-column", "", "the `COLUMN` of ends")
	f.StringVar(&opt.Columns.Duration, "duration-column", "", "the `COLUMN` of durations")
	f.StringVar(&opt.Columns.Name, "name-column", "", "the `COLUMN` of names")
	f.StringVar(&opt.Columns.Comment, "comment-column", "", "the `COLUMN` of comments")
	f.StringVar(&opt.Columns.Image, "image-column", "", "the `COLUMN` of image files")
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

func withFlag(cmd *cobra.Command, with *[]string) {
	cmd.Flags().StringArrayVar(with, "with", nil, "a further package `DIR` that holds track files (repeatable)")
	cmd.MarkFlagDirname("with")
}

// required makes flags mandatory, and refuses the empty value that an unset
// shell variable gives.
func required(cmd *cobra.Command, names ...string) {
	cmd.PreRunE = func(*cobra.Command, []string) error {
		for _, name := range names {
			if f := cmd.Flags().Lookup(name); f.Value.String() == "" {
				return errors.New(cmd.Name() + " needs --" + name + ": " + strings.ReplaceAll(f.Usage, "`", ""))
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
