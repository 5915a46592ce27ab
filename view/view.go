// Package view writes one self-contained HTML page that shows events on their
// timeline. The page loads nothing and runs nothing that an input holds. It has
// no date and no new id, so the same input gives the same bytes.
package view

import (
	"cmp"
	"context"
	"errors"
	"io"
	"path/filepath"
	"slices"

	"github.com/imf-tev/imf-tev/cpl"
	"github.com/imf-tev/imf-tev/format"
	"github.com/imf-tev/imf-tev/imf"
	"github.com/imf-tev/imf-tev/imp"
	"github.com/imf-tev/imf-tev/internal/rule"
	"github.com/imf-tev/imf-tev/simplescheme"
	"github.com/imf-tev/imf-tev/trackfile"
	"github.com/imf-tev/imf-tev/validate"
)

// DefaultImageBudget keeps a page small enough to mail.
const DefaultImageBudget = 8 << 20

// Options adjust [Package] and [Input].
type Options struct {
	// Format says how an input is read. Of a package, only Rate and Start count.
	Format format.Options
	// Report is the verdict to show at the top. Without one, the page says that
	// nothing was validated.
	Report *validate.Report
	// ImageBudget is how many bytes of images the page may hold: 0 means
	// [DefaultImageBudget], and less than 0 none. The page names those left out.
	ImageBudget int64
}

// Package writes the page of the composition that [imp.Package.CPL] returns. A
// track whose events cannot be read gets a lane that says why, and a finding.
// After an error, part of the page may have been written.
func Package(ctx context.Context, w io.Writer, p *imp.Package, opt Options, env imf.Env) error {
	pg := newPage(ctx, w, opt, env)
	playlist, err := p.CPL(pg.env)
	if err != nil {
		return err
	}
	pg.Title, pg.Composition, pg.PackageID = cmp.Or(playlist.Title, "Untitled composition"), playlist, p.ID
	pg.Files = filesOf(p, playlist)
	opt.Format.Timeline = playlist.Timeline()
	if err := pg.begin(opt.Format, &simplescheme.Document{}); err != nil {
		return err
	}
	for _, t := range playlist.Tracks {
		l := pg.newLane()
		if t.Kind != cpl.Events && t.Kind != cpl.Markers {
			continue
		}
		doc, err := p.Events(ctx, imp.EventsOptions{Track: t.ID.String(), Playlist: playlist}, pg.env)
		if err == nil {
			err = l.fill(simplescheme.Rescale(doc, opt.Format.Rate, pg.env))
		}
		if fatal := pg.err(); fatal != nil {
			return fatal
		} else if err != nil {
			l.fail(t.Place, err)
		}
	}
	pg.addSources(p, playlist)
	pg.nameSidecars(p, playlist)
	return pg.end()
}

// nameSidecars keeps a page from seeming complete when the composition has
// events in sidecars, which lie on no track.
func (pg *page) nameSidecars(p *imp.Package, playlist *cpl.Playlist) {
	for _, s := range p.Sidecars {
		if slices.Contains(s.CPLs, playlist.ID) && holdsEvents(p, s.ID) {
			pg.Sidecars++
			pg.env.Report(rule.ViewEventsLeft.At(imf.Place{File: filepath.Join(p.Path, s.Path)},
				"the events of a sidecar lie on no track and are not shown; run view on this file to see them"))
		}
	}
}

func holdsEvents(p *imp.Package, id imf.ID) bool {
	f, err := p.OpenAsset(id)
	if err != nil {
		return false // validate reports it
	}
	defer f.Close()
	_, err = format.Detect(f.Source)
	return err == nil
}

// filesOf gives the path of each track file that is at hand: "" if it is in
// another package than p.
func filesOf(p *imp.Package, playlist *cpl.Playlist) map[imf.ID]string {
	files := map[imf.ID]string{}
	for _, id := range playlist.TrackFiles() {
		if p.Has(id) {
			files[id] = ""
		}
	}
	for _, a := range p.Assets {
		if _, used := files[a.ID]; used && a.Present {
			files[a.ID] = a.Path
		}
	}
	return files
}

// Input writes the page of a track file, or of anything else that [format.Read]
// takes. After an error, part of the page may have been written.
func Input(ctx context.Context, w io.Writer, src imf.Source, opt Options, env imf.Env) error {
	// An id that a conversion makes up names nothing, so it must not be shown.
	env.IDs = func() imf.ID { return imf.ID{} }
	pg := newPage(ctx, w, opt, env)
	f, err := opt.Format.Choose(src)
	if err != nil {
		return err
	}
	doc, err := format.Read(ctx, src, opt.Format, pg.env)
	if err != nil {
		return err
	}
	pg.Title, pg.Format = filepath.Base(src.Name), f.Name
	if doc.ID != env.NewID().String() {
		pg.DocumentID = doc.ID
	}
	if r, err := trackfile.NewReader(src, imf.Env{}); err == nil {
		pg.TrackFileID = r.ID
	}
	if err := pg.begin(opt.Format, doc); err != nil {
		return err
	}
	l := pg.newLane()
	if err := l.fill(doc); errors.Is(err, errFull) {
		l.fail(imf.Place{File: src.Name}, err)
	} else if err != nil {
		return err
	}
	return pg.end()
}
