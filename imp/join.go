package imp

import (
	"context"
	"net/url"
	"slices"
	"strings"

	"github.com/imf-tev/imf-tev/imf"
	"github.com/imf-tev/imf-tev/imp/internal/flatten"
	"github.com/imf-tev/imf-tev/internal/rule"
	"github.com/imf-tev/imf-tev/simplescheme"
	"github.com/imf-tev/imf-tev/simplescheme/markers"
)

// JoinEvents is like [Package.Events] for several of [Package.Carriers], and ignores
// opt.Track. The result counts at the lowest rate that holds every time exactly.
// Each id begins with its carrier's name, as [SplitEventID] reads it, and each event
// of the markers scheme has the extra field "carrier".
//
// A sidecar or markers that cannot be read, or a track of another scheme, are
// left out with a warning.
func (p *Package) JoinEvents(
	ctx context.Context, carriers []Carrier, opt EventsOptions, env imf.Env,
) (*simplescheme.Document, error) {
	playlist, err := p.playlistOrOwn(opt.Playlist, env)
	if err != nil {
		return nil, err
	}
	set := p.unnamedCarriers(playlist)
	var parts []flatten.Part
	for _, wanted := range carriers {
		c, err := set.find(wanted.ID.String())
		if err != nil {
			return nil, err
		}
		if c.isOfOtherScheme() {
			env.Report(rule.EventsLeftOut.At(c.place(), "%s is not of the Simple Scheme, and was left out", c))
			continue
		}
		doc, err := p.carrierEvents(ctx, playlist, c, opt, env)
		switch {
		case err == nil:
			parts = append(parts, flatten.Part{Name: c.String(), Doc: doc, Tag: c.tag})
		case c.Kind != CarrierTrack && ctx.Err() == nil:
			env.Report(rule.EventsLeftOut.At(c.place(), "left out %s: %v", c, imf.Explain(err).Err))
		default:
			return nil, err
		}
	}
	return flatten.Join(parts, playlist.EditRate, set.place(), env)
}

// idEscaper keeps a name from holding the separator, or a comma, which no id may.
var idEscaper = strings.NewReplacer("%", "%25", "/", "%2F", ",", "%2C")

// SplitEventID takes apart the id of an event of [Package.JoinEvents]: the name of
// its carrier, and the id that it has there.
func SplitEventID(id string) (carrier, own string) {
	escaped, own, _ := strings.Cut(id, "/")
	carrier, _ = url.PathUnescape(escaped)
	return carrier, own
}

// tag makes an event say which carrier it is from.
func (c carrier) tag(e simplescheme.Event) simplescheme.Event {
	e.ID = idEscaper.Replace(c.Name) + "/" + e.ID
	if len(e.Fields.In(markers.URI)) == 0 {
		return e
	}
	extra := markers.Marker{Extra: []markers.Extra{{Name: "carrier", Value: c.Name}}}.Fields().Get("extra")
	e.Fields = slices.Clone(e.Fields)
	for i, f := range e.Fields {
		if f.Namespace == extra.Namespace && f.Name == extra.Name {
			e.Fields[i].Fields = slices.Concat(f.Fields, extra.Fields)
			return e
		}
	}
	e.Fields = append(e.Fields, extra)
	return e
}
