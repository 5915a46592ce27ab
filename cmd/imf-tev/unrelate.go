package main

import (
	"github.com/spf13/cobra"

	"github.com/imf-tev/imf-tev/imf"
	"github.com/imf-tev/imf-tev/imp"
)

func (a *app) unrelate() *cobra.Command {
	e := &editor{app: a}
	var track, related string
	cmd := e.command(&cobra.Command{
		Use:   "unrelate PACKAGE --track TRACK --related TRACK",
		Short: "Remove a relationship between tracks",
		Long: `Undoes relate: removes a TrackRelationship from the track's ParameterSet. A
track that is a Media sequence must stay related to at least one other.`,
		Example: "  imf-tev unrelate out --track events --related audio --in-place",
	}, func(args []string) error {
		return e.run(args[0], "Unrelated", func(p *imp.Package, out imp.Output, env imf.Env) (*imp.Result, error) {
			return p.Unrelate(a.ctx, track, related, out, env)
		})
	})
	relationFlags(cmd, &track, &related)
	e.flags(cmd)
	return cmd
}
