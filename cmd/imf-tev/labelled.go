package main

import (
	"github.com/spf13/cobra"

	"github.com/imf-tev/imf-tev/format"
	"github.com/imf-tev/imf-tev/simplescheme/markers"
)

// labelledFlags are the flags of the formats that label events as a CPL does.
type labelledFlags struct{ label, into string }

func (f *labelledFlags) register(cmd *cobra.Command) {
	cmd.Flags().StringVar(&f.label, "label", "", "for mmc and esam, give every event this standard `LABEL` or kind")
	cmd.Flags().StringVar(&f.into, "into", "",
		"write mmc as a copy of this MovieLabs manifest `FILE`, with the events in it")
}

// format returns the format that --into implies, unless --to names one.
func (f labelledFlags) format(to string) string {
	if to == "" && f.into != "" {
		return string(markers.MMC)
	}
	return to
}

// apply checks the flags against the output, and puts them into opt.
func (f labelledFlags) apply(a *app, to string, out destination, opt *format.Options) error {
	isMMC := to == string(markers.MMC)
	if f.label != "" && !isMMC && to != string(markers.ESAM) {
		return usagef("--label applies to --to mmc and --to esam")
	}
	opt.Label = f.label
	if f.into == "" {
		return nil
	}
	if !isMMC {
		return usagef("--into applies to --to mmc")
	}
	if err := a.checkOutput(out, f.into); err != nil {
		return err
	}
	manifest, err := a.input(f.into)
	opt.Into = &manifest
	return err
}
