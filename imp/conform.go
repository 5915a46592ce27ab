package imp

import (
	"bytes"
	"context"
	"fmt"
	"slices"
	"strings"

	"golang.org/x/text/encoding/ianaindex"

	"github.com/imf-tev/imf-tev/cpl"
	"github.com/imf-tev/imf-tev/imf"
	"github.com/imf-tev/imf-tev/internal/filetype"
	"github.com/imf-tev/imf-tev/simplescheme"
	"github.com/imf-tev/imf-tev/trackfile"
)

// ConformOptions adjust [Package.Conform].
type ConformOptions struct {
	// Track names the one track of the old cut to carry, as
	// [cpl.Playlist.FindTrack] takes it. Empty means every Timed Events track.
	Track string

	// Empty is a document with no events, to play over new picture in a track
	// that is not of the Simple Scheme. Those that are get one made for them.
	Empty imf.Source
}

// A ConformResult is a [Result] with what became of the events.
type ConformResult struct {
	Result
	Reports []ConformReport `json:"reports"` // one for each of Tracks
}

// Conform gives the package's composition the Timed Events tracks of an older
// cut of the same picture, so that each event stays on its frames. Their track
// files are copied as they are, unless the package has them, and new picture
// gets an empty one. The rules are in docs/processing-model.md.
func (p *Package) Conform(ctx context.Context, from *Package, opt ConformOptions, out Output, env imf.Env) (*ConformResult, error) {
	if len(from.playlists) > 1 {
		return nil, from.inv.place(".").Failf("%w", ErrSeveralCPLs).Advise("choose the old cut with %s: %s", imf.OptionFromCPL, listPlaylists(from.playlists))
	}
	old, err := from.CPL(env)
	if err != nil {
		return nil, err
	}
	var only []imf.ID
	if opt.Track != "" {
		t, err := old.FindTrack(opt.Track)
		if err != nil {
			return nil, err
		}
		only = append(only, t.ID)
	}
	var reports []ConformReport
	result, err := p.edit(ctx, out, env, func(c *change) (err error) {
		if err := c.protect(from); err != nil {
			return err
		}
		k := &conformer{change: c, from: from, old: old, blank: map[imf.ID]bool{}, given: opt.Empty}
		if k.matches, err = c.playlist.Conform(old, cpl.ConformOptions{Tracks: only, Empty: k.wrapEmpty}, env); err != nil {
			return err
		}
		reports, err = k.finish(only)
		return err
	})
	if err != nil {
		return nil, err
	}
	return &ConformResult{*result, reports}, nil
}

// A conformer is a change that carries events over from an old cut.
type conformer struct {
	*change
	from    *Package
	old     *cpl.Playlist
	given   imf.Source
	matches []cpl.Match
	blank   map[imf.ID]bool // the track files known to hold no events
}

// finish brings the files of the carried tracks along, and reports on each.
func (k *conformer) finish(only []imf.ID) ([]ConformReport, error) {
	before := map[imf.ID]*cpl.Track{}
	for i, t := range k.old.Tracks {
		if t.Kind == cpl.Events && (only == nil || slices.Contains(only, t.ID)) {
			before[t.ID] = &k.old.Tracks[i]
		}
	}
	var reports []ConformReport
	for i := range k.playlist.Tracks {
		t := &k.playlist.Tracks[i]
		if before[t.ID] == nil {
			continue
		}
		for _, id := range t.TrackFiles() {
			// The receiver of the new cut may never have had the old one.
			if holder := holderOf(id, k.from, k.p); holder != nil && !k.p.holds(id) {
				if err := k.carry(holder, id); err != nil {
					return nil, err
				}
			}
		}
		report, err := k.account(before[t.ID], t)
		if err != nil {
			return nil, err
		}
		reports = append(reports, report)
		k.report(t, "")
	}
	return reports, nil
}

func (k *conformer) wrapEmpty(d trackfile.Descriptor) (cpl.TrackFile, error) {
	file, err := k.emptyFile(d, k.given)
	k.blank[file.ID] = true
	return file, err
}

// emptyFile writes a track file with no events that can stand beside those that
// d describes. It needs doc only for a scheme other than the Simple Scheme.
func (c *change) emptyFile(d trackfile.Descriptor, doc imf.Source) (cpl.TrackFile, error) {
	at := c.p.inv.place(c.source.Path)
	if slices.Contains(d.Schemes, simplescheme.URI) {
		data, err := emptyDocument(d, c.env.NewID())
		if err != nil {
			return cpl.TrackFile{}, at.Failf("an empty document for the new picture cannot be made: %w", err).Advise("add the old cut's events again as UTF-8")
		}
		doc = imf.NewSource("the empty document", data)
	} else if doc.Data == nil {
		return cpl.TrackFile{}, at.Failf("the new picture needs a document of the scheme %.200q that has no events", strings.Join(d.Schemes, " ")).Advise("give one with %s", imf.OptionEmpty)
	}
	file, _, err := c.wrap(trackfile.Content{Descriptor: d, Document: doc}, trackfile.WrapOptions{})
	return file, err
}

// emptyDocument has the form and encoding of d, which 9.2.2 holds constant.
func emptyDocument(d trackfile.Descriptor, id imf.ID) ([]byte, error) {
	form := simplescheme.XML
	if filetype.IsJSON(d.MIMEType) {
		form = simplescheme.JSON
	}
	var buf bytes.Buffer
	if err := simplescheme.Write(&buf, &simplescheme.Document{ID: id.String(), EditRate: d.EditRate}, form); err != nil {
		return nil, err
	}
	codec, _ := ianaindex.IANA.Encoding(d.Encoding)
	if codec == nil {
		return nil, fmt.Errorf("the encoding %.40q is not known", d.Encoding)
	}
	return codec.NewEncoder().Bytes(bytes.Replace(buf.Bytes(), []byte(`encoding="UTF-8"`), []byte(`encoding="`+d.Encoding+`"`), 1))
}
