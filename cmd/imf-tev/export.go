package main

import (
	"cmp"
	"fmt"
	"path/filepath"
	"strings"

	"github.com/spf13/cobra"

	"github.com/imf-tev/imf-tev/format"
	"github.com/imf-tev/imf-tev/imf"
	"github.com/imf-tev/imf-tev/internal/rule"
	"github.com/imf-tev/imf-tev/simplescheme/markers"
)

// exportFlags say where events are written and in which format, for convert,
// events and diff.
type exportFlags struct {
	out         destination
	to          string // after resolve, the format to write, or "" for a table or --json
	label, into string

	// fallback is the format if neither --to nor -o chooses one. A command that
	// has none prints a table, or its own JSON under --json.
	fallback string
}

func (f *exportFlags) register(cmd *cobra.Command) {
	usage := fmt.Sprintf("the `FORMAT` to write (default: by the extension of -o, else %s)",
		cmp.Or(f.fallback, "a table"))
	choiceFlag(cmd, &f.to, "to", usage, formatNames(format.Format.CanWrite)...)
	f.out.flags(cmd, "write to `FILE`, not to standard output")
	cmd.Flags().StringVar(&f.label, "label", "",
		"with --to mmc or esam, give every event this standard `LABEL` or kind")
	cmd.Flags().StringVar(&f.into, "into", "",
		"write a copy of this MovieLabs manifest `FILE` with the events added")
}

// resolve chooses the format, checks the output against the inputs, and puts
// --label and --into in opt.
func (f *exportFlags) resolve(a *app, opt *format.Options, inputs ...string) error {
	printsJSON := a.json && f.fallback == ""
	if !printsJSON {
		if err := f.chooseFormat(); err != nil {
			return err
		}
	}
	// This comes before any note, which would quote an address that it refuses.
	if err := a.checkOutput(f.out, append(inputs, f.into)...); err != nil {
		return err
	}
	if !printsJSON && f.to == "" {
		f.to = f.fallback
		f.noteExtension(a.env)
	}
	isMMC := f.to == string(markers.MMC)
	takesLabel := isMMC || f.to == string(markers.ESAM)
	switch {
	case f.label != "" && !takesLabel:
		return usagef("--label applies to --to mmc and --to esam")
	case f.into != "" && !isMMC:
		return usagef("--into applies to --to mmc")
	}
	opt.Label = f.label
	if f.into == "" {
		return nil
	}
	manifest, err := a.input(f.into)
	opt.Into = &manifest
	return err
}

// chooseFormat follows --to, else --into, else the extension of -o.
func (f *exportFlags) chooseFormat() error {
	byExtension, isKnown := format.ForFile(f.out.path)
	switch {
	case f.to != "":
	case f.into != "":
		f.to = string(markers.MMC)
	case isKnown:
		f.to = byExtension.Name
	case strings.EqualFold(filepath.Ext(f.out.path), ".mxf"):
		return usagef("an MXF file can hold events in two ways; " +
			"use wrap for a track file, or give --to tlc-mxf for DMS-TLC")
	}
	return nil
}

// noteExtension reports that a file gets the fallback format, as its extension may
// suggest another.
func (f *exportFlags) noteExtension(env imf.Env) {
	extension := filepath.Ext(f.out.path)
	isTableAsText := f.fallback == "" && strings.EqualFold(extension, ".txt")
	if extension == "" || isTableAsText {
		return
	}
	written := cmp.Or(strings.ToUpper(f.fallback), "a table of plain text")
	env.Report(rule.ExtensionUnknown.At(imf.Place{File: f.out.path},
		"%.20q is not the extension of a format, so %s is written", extension, written))
}
