package main

import (
	"github.com/spf13/cobra"

	"github.com/imf-tev/imf-tev/cpl"
	"github.com/imf-tev/imf-tev/imf"
	"github.com/imf-tev/imf-tev/imp"
)

func (a *app) relate() *cobra.Command {
	e := &editor{app: a}
	var track string
	var to imp.Relation
	cmd := e.command(&cobra.Command{
		Use:   "relate PACKAGE --track TRACK --related TRACK",
		Short: "Say which other track a Timed Events track is about",
		Long: `Records in the CPL that the events describe another track, such as the sound.
This adds a TrackRelationship to the track's ParameterSet, or changes the kind
of the one that is there.`,
		Example: "  imf-tev relate out --track events --related audio --in-place",
	}, func(args []string) error {
		return e.run(args[0], "Related", func(p *imp.Package, out imp.Output, env imf.Env) (*imp.Result, error) {
			return p.Relate(a.ctx, track, to, out, env)
		})
	})
	relationFlags(cmd, &track, &to.Track)
	cmd.Flags().StringVar(&to.Kind, "kind", cpl.Describes, "a `URI` that says how the tracks are related")
	e.flags(cmd)
	return cmd
}

func relationFlags(cmd *cobra.Command, track, related *string) {
	trackFlag(cmd, track, "track", "the Timed Events `TRACK`")
	trackFlag(cmd, related, "related", "the other `TRACK`")
	required(cmd, "track", "related")
}
