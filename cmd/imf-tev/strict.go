package main

import (
	"io"

	"github.com/spf13/cobra"

	"github.com/imf-tev/imf-tev/imf"
	"github.com/imf-tev/imf-tev/internal/source"
)

// strictFlag gives --strict to a command that has -o. It works with no further code
// if the command writes through the library or through [app.write]. Validate has a
// --strict of its own, since it writes its report even if the check fails.
func (a *app) strictFlag(cmd *cobra.Command) {
	f := cmd.Flags()
	if f.Lookup("output") != nil && f.Lookup("strict") == nil {
		f.BoolVar(&a.strict, "strict", false, "write nothing, and exit with 1, if there is a warning")
	}
}

// approve is called when the work is done and none of its output has appeared.
func (a *app) approve() error {
	if a.strict && a.messages.warned {
		return imf.Failf("nothing was written, because of the warnings above and --strict")
	}
	return a.remoteErr()
}

// writeHeldBack sends content to standard output only once it is complete.
func (a *app) writeHeldBack(content func(io.Writer) error) error {
	held, err := source.Spool("standard output", content)
	if err != nil {
		return err
	}
	defer held.Close()
	_, err = io.Copy(a.stdout, source.WithContext(a.ctx, held.Source).Reader())
	return err
}
