package main

import (
	"github.com/spf13/cobra"

	"github.com/imf-tev/imf-tev/imf"
	"github.com/imf-tev/imf-tev/imp"
)

func (a *app) remove() *cobra.Command {
	e := &editor{app: a}
	var track string
	cmd := e.command(&cobra.Command{
		Use:   "remove PACKAGE --track TRACK",
		Short: "Take a Timed Events track, a sidecar or the markers out of a composition",
		Long: `Removes a Timed Events track from the CPL. No MXF file is ever deleted.
--track markers removes the CPL's own markers.

A sidecar of any kind is named by its file, and goes with its images. With -o,
the result is then a copy of the package without it, so a package that holds
picture or sound needs --in-place.`,
		Example: "  imf-tev remove out --track events -o without-events",
	}, func(args []string) error {
		return e.run(args[0], "Removed", func(p *imp.Package, out imp.Output, env imf.Env) (*imp.Result, error) {
			return p.Remove(a.ctx, track, out, env)
		})
	})
	trackFlag(cmd, &track, "track", "the `TRACK` to remove")
	required(cmd, "track")
	e.flags(cmd)
	return cmd
}
