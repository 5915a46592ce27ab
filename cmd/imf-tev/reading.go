package main

import (
	"errors"
	"fmt"
	"strconv"

	"github.com/spf13/cobra"

	"github.com/imf-tev/imf-tev/format"
	"github.com/imf-tev/imf-tev/imf"
	"github.com/imf-tev/imf-tev/internal/text"
	"github.com/imf-tev/imf-tev/simplescheme/markers"
)

// inputFlags say how an INPUT is read.
func inputFlags(cmd *cobra.Command, opt *format.Options) {
	choiceFlag(cmd, &opt.From, "from", "read the input as this `FORMAT`, not by its content",
		formatNames(format.Format.CanRead)...)
	rateFlag(cmd, &opt.Rate)
	const startUsage = "the `TIMECODE` of time zero (default: the CPL's, else the file's own, else 00:00:00:00)"
	checkedFlag(cmd, "start", startUsage, func(s string) error {
		opt.Start = s
		return checkTimecode(s)
	})
	readingFlags(cmd, opt)
	cmd.Flags().StringVar(&opt.Package, "package", "",
		"`WHICH` MXF package inside an MXF file to read: material, source, all, or its number, name or UMID")
	presentationFlag(cmd, opt)
	sheetFlags(cmd, opt)
}

func presentationFlag(cmd *cobra.Command, opt *format.Options) {
	cmd.Flags().StringVar(&opt.Presentation, "presentation", "",
		"the presentation of a MovieLabs manifest, by its `ID` or the end of its id")
}

// sheetFlags say where a spreadsheet has its events.
func sheetFlags(cmd *cobra.Command, opt *format.Options) {
	f := cmd.Flags()
	f.StringVar(&opt.Sheet, "sheet", "",
		"the sheet of a workbook, by `NAME|NUMBER` (default: the first visible one with times)")
	f.StringVar(&opt.Columns.Start, "start-column", "",
		"a spreadsheet's `COLUMN` of starts, by heading or number; add :frames, :seconds or :ms for a unit")
	f.StringVar(&opt.Columns.End, "end-column", "", "the `COLUMN` of ends")
	f.StringVar(&opt.Columns.Duration, "duration-column", "", "the `COLUMN` of durations")
	f.StringVar(&opt.Columns.Name, "name-column", "", "the `COLUMN` of names")
	f.StringVar(&opt.Columns.Comment, "comment-column", "", "the `COLUMN` of comments")
	f.StringVar(&opt.Columns.Image, "image-column", "", "the `COLUMN` of image files")
}

// readingFlags say how the times of a list are meant, beside --rate and --start.
func readingFlags(cmd *cobra.Command, opt *format.Options) {
	choiceFlag(cmd, (*string)(&opt.Times), "times",
		"the `KIND` of a list's times: timecode, clock, frames, seconds or ms",
		"timecode", "clock", "frames", "seconds", "ms")
	choiceFlag(cmd, (*string)(&opt.Ends), "ends",
		"the `KIND` of a list's ends: inclusive (the last frame) or exclusive (the frame after it)",
		"inclusive", "exclusive")
	for _, counting := range [...]markers.Counting{markers.DropFrame, markers.NonDropFrame} {
		usage := fmt.Sprintf("count a list's timecodes as %s, whatever their punctuation", counting)
		flag := cmd.Flags().VarPF(countingFlag{&opt.Counting, counting}, string(counting), "", usage)
		flag.NoOptDefVal = "true"
	}
}

// A countingFlag is a switch that chooses one way to count timecodes.
type countingFlag struct {
	chosen *markers.Counting
	value  markers.Counting // what this switch chooses
}

func (f countingFlag) String() string {
	return strconv.FormatBool(f.chosen != nil && *f.chosen == f.value)
}
func (f countingFlag) Type() string     { return "bool" }
func (f countingFlag) IsBoolFlag() bool { return true }

func (f countingFlag) Set(s string) error {
	on, err := strconv.ParseBool(s)
	switch {
	case err != nil || !on:
		return err
	case *f.chosen != "" && *f.chosen != f.value:
		return errors.New("give --drop-frame or --non-drop-frame, not both")
	}
	*f.chosen = f.value
	return nil
}

func (a *app) keepReading(r imf.Reading) { a.readings = append(a.readings, r) }

// printReadingsToStderr says how lists were read when standard output holds a document.
func (a *app) printReadingsToStderr() {
	for _, r := range a.readings {
		fmt.Fprintln(a.messages, text.Printable(r.String()))
	}
}
