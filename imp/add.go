package imp

import (
	"context"
	"strings"

	"github.com/imf-tev/imf-tev/cpl"
	"github.com/imf-tev/imf-tev/format"
	"github.com/imf-tev/imf-tev/imf"
	"github.com/imf-tev/imf-tev/simplescheme"
)

// AddOptions adjust [Package.Add]. A track is named by its id, the start of its
// id, its [cpl.Kind] if only one track has that, or its name.
type AddOptions struct {
	// Name is what users call the track. By default a replaced track keeps its
	// name, and another gets that of the input without its extension.
	Name string

	// Wrap says how to read the input. The composition gives the default rate
	// and start timecode. A document that nearly conforms to the Simple Scheme is mended.
	Wrap format.WrapOptions

	// EntryPoint is the time in the input at which the composition starts: a
	// timecode counted from 00:00:00:00, a count of the composition's edit
	// units, or seconds such as "12.5s".
	EntryPoint string

	// Duration, in the same forms, is how long the input plays, and Then holds the
	// inputs that play after it. Leave both empty for a track of one file.
	Duration string
	Then     []Clip

	// Sequence is "media", "generic", or an element as "{namespace}Name", which
	// a document of another scheme than the Simple Scheme needs (9.2.1). By
	// default it is Media if the rates allow that, else Generic.
	Sequence string

	// Relate lists the tracks that the events are about. A Media sequence is
	// related to the picture by default.
	Relate []Relation

	// Replace names a Timed Events track that gets the new content and keeps
	// its TrackId and ParameterSet.
	Replace string

	// Follow names a picture track file by its name, its id or the start of its
	// id. The input's times then count in that file, its timecodes from the
	// file's own first one, and the events play wherever the file does.
	// EntryPoint is then the time of the file's first frame.
	Follow string

	// Empty is, with Follow, a document with no events to play over the other
	// picture, as in [ConformOptions].
	Empty imf.Source
}

// A Clip is the second or a later input of a track that plays several track files in
// turn. Its fields are as in [AddOptions]. The last Clip needs no Duration.
type Clip struct {
	Source     imf.Source
	Wrap       format.WrapOptions
	EntryPoint string
	Duration   string
}

// Add puts a Timed Events virtual track into the composition. The input is
// anything that [format.Prepare] takes, or a finished Timed Events track file,
// which is copied unchanged.
func (p *Package) Add(ctx context.Context, input imf.Source, opt AddOptions, out Output, env imf.Env) (*Result, error) {
	return p.add(ctx, input, input.Name, opt, out, env)
}

// add is Add with the name of the file that the track is named after by default,
// which is "" if the input was no file.
func (p *Package) add(
	ctx context.Context, input imf.Source, file string, opt AddOptions, out Output, env imf.Env,
) (*Result, error) {
	return p.edit(ctx, out, env, func(c *change) error {
		// The options are resolved before anything is converted or written.
		placement, err := c.placement(opt)
		if err != nil {
			return err
		}
		var replaced *cpl.Track
		if opt.Replace != "" {
			replaced, err = c.eventsTrack(opt.Replace)
			if err != nil {
				return err
			}
		}
		placement.Name, err = c.trackName(opt.Name, file, replaced)
		if err != nil {
			return err
		}
		first := Clip{Source: input, Wrap: opt.Wrap, EntryPoint: opt.EntryPoint, Duration: opt.Duration}
		var clips []cpl.Clip
		if opt.Follow == "" {
			clips, err = c.clips(append([]Clip{first}, opt.Then...))
		} else {
			clips, err = c.followingClips(first, opt)
		}
		if err != nil {
			return err
		}
		return c.putTrack(clips, placement, replaced)
	})
}

// AddDocument is like [Package.Add] for events that are made in Go. The
// document's ancillary resources go into the track file with it. It is stored as
// XML unless opt.Wrap.To is "json", and gets an id if it has none.
func (p *Package) AddDocument(
	ctx context.Context, doc *simplescheme.Document, opt AddOptions, out Output, env imf.Env,
) (*Result, error) {
	stored := format.WrapOptions{To: opt.Wrap.To, Resources: opt.Wrap.Resources} // Add applies the rest
	ready, err := format.PrepareDocument(ctx, doc, stored, env)
	if err != nil {
		return nil, err
	}
	defer ready.Close()
	opt.Wrap.Resources = ready.Resources
	return p.add(ctx, ready.Document, "", opt, out, env)
}

// placement resolves the kind of Sequence and the relationships of a new track.
func (c *change) placement(opt AddOptions) (placement cpl.AddOptions, err error) {
	kind := cpl.Sequence(strings.ToLower(opt.Sequence))
	switch {
	case kind == "" || kind == cpl.Media || kind == cpl.Generic:
		placement.Sequence = kind
	case strings.HasPrefix(opt.Sequence, "{"):
		placement.Element, err = cpl.ParseElement(opt.Sequence)
		if err != nil {
			return placement, err
		}
	default:
		return placement, imf.Failf("%.60q is no kind of Sequence", opt.Sequence).
			Advise("give %s media, generic or {NAMESPACE}NAME", imf.OptionSequence)
	}
	for _, r := range opt.Relate {
		related, err := c.relationship(r)
		if err != nil {
			return placement, err
		}
		placement.Relationships = append(placement.Relationships, related)
	}
	return placement, nil
}

// putTrack makes a track of the clips, in place of old unless that is nil.
func (c *change) putTrack(clips []cpl.Clip, opt cpl.AddOptions, old *cpl.Track) (err error) {
	var t *cpl.Track
	if old == nil {
		t, err = c.playlist.Add(clips, opt, c.env)
	} else {
		t, err = c.playlist.Replace(old.ID, clips, opt, c.env)
	}
	if err != nil {
		return err
	}
	c.recordTrack(t, t.Reason)
	return nil
}
