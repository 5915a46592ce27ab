package imp

import (
	"cmp"
	"context"
	"errors"
	"io"
	"path/filepath"
	"slices"
	"strings"

	"github.com/imf-tev/imf-tev/cpl"
	"github.com/imf-tev/imf-tev/format"
	"github.com/imf-tev/imf-tev/imf"
	"github.com/imf-tev/imf-tev/internal/filetype"
	"github.com/imf-tev/imf-tev/internal/source"
	"github.com/imf-tev/imf-tev/simplescheme"
	"github.com/imf-tev/imf-tev/simplescheme/markers"
)

// An Attachment is an input of [Package.Sidecar].
type Attachment struct {
	Source  imf.Source     // the last part of its Name names the file in the package
	Options format.Options // how to read it; the composition gives the default rate and start
	AsIs    bool           // attach it unchanged even if it could be converted
}

// SidecarOptions adjust [Package.Sidecar].
type SidecarOptions struct {
	// To is "xml" or "json". By default a Simple Scheme document keeps its
	// form, and other formats become XML.
	To string
}

// Sidecar ties files to the composition with a Sidecar Composition Map (ST
// 2067-9), and leaves the CPL as it is. Events in any format become Simple
// Scheme documents, whose images come along; other files are attached unchanged.
// They are tied to the compositions of [Options.MoreCPLs] too.
func (p *Package) Sidecar(
	ctx context.Context, files []Attachment, opt SidecarOptions, out Output, env imf.Env,
) (*Result, error) {
	to := strings.ToLower(opt.To)
	if to != "" && simplescheme.Form(to).MIMEType() == "" {
		return nil, imf.Failf("a sidecar cannot be converted to %.40q", opt.To).
			Advise("give %s xml or %s json", imf.OptionTo, imf.OptionTo)
	}
	if len(files) == 0 {
		return nil, imf.Failf("there is nothing to attach").Advise("name at least one file")
	}
	owner, err := p.sidecarOwner()
	if err != nil {
		return nil, cmp.Or(p.inv.unchanged(), err)
	}
	return p.transact(ctx, owner, out, env, func(c *change) error {
		composition, err := c.owningCPL()
		if err != nil {
			return err
		}
		for _, f := range files {
			f.Options.Timeline = composition.Timeline()
			if err := c.attach(f, to); err != nil {
				return err
			}
		}
		return c.writeSidecarMap(c.sidecarOwners()...)
	})
}

// sidecarOwner returns the chosen CPL or, in a package of sidecars alone, the
// one CPL that they belong to, which has no Path.
func (p *Package) sidecarOwner() (PlaylistInfo, error) {
	var named []imf.ID
	for _, it := range p.inv.ofKind(KindSidecarMap) {
		if it.sidecarMap == nil {
			continue
		}
		for _, e := range it.sidecarMap.entries {
			named = append(named, e.cpls...)
		}
	}
	if len(p.playlists) == 0 && len(slices.Compact(named)) == 1 {
		return PlaylistInfo{ID: named[0]}, nil
	}
	return p.chosen()
}

// owningCPL reads the composition that sidecars are for. A package of sidecars
// alone may have it through [Options.With]; if not, the result is an empty playlist.
func (c *change) owningCPL() (*cpl.Playlist, error) {
	inv, name := c.p.locateCPL(c.source)
	if inv == nil {
		return new(cpl.Playlist), nil
	}
	composition, err := inv.readCPL(name, c.env)
	if err != nil {
		return nil, err
	}
	c.edition = composition.Namespace
	return composition, nil
}

// attach writes one file as a sidecar, converted if it needs that.
func (c *change) attach(f Attachment, to string) error {
	if kind, ok := Detect(f.Source); ok && kind != KindOPL {
		at := imf.Place{File: f.Source.Name}
		return at.Failf("a receiver would take this CPL, PKL, ASSETMAP or sidecar map for part of the package").
			Advise("put it in an archive and attach that")
	}
	from, err := f.format()
	if err != nil {
		return err
	}
	if from.Name == "" {
		return c.attachWhole(f.Source)
	}
	to, err = c.sidecarForm(f, from, to)
	if err != nil {
		return err
	}
	if to != "" {
		return c.attachConverted(f, from, to)
	}
	if err := c.attachWhole(f.Source); err != nil {
		return err
	}
	doc, err := simplescheme.Read(source.WithContext(c.ctx, f.Source), imf.Env{})
	if err != nil {
		return err
	}
	return c.noteUnplayed(doc, f)
}

func (c *change) attachConverted(f Attachment, from format.Format, to string) error {
	doc, err := format.Read(c.ctx, f.Source, f.Options, c.env)
	if err != nil {
		if c.ctx.Err() != nil {
			return err
		}
		return imf.Failf("%w", err).Advise("attach the file unconverted with %s", imf.OptionAsIs)
	}
	if from.IsList() {
		c.noteNoTimeline(f)
		if err := c.noteOtherTimelines(f); err != nil {
			return err
		}
	}
	c.noteEssenceLeft(f, from)
	if err := c.attachDocument(doc, filepath.Base(f.Source.Name), to); err != nil {
		return err
	}
	return c.noteUnplayed(doc, f)
}

// sidecarOwners returns the CPL of the edit and those of [Options.MoreCPLs], each once.
func (c *change) sidecarOwners() []imf.ID {
	ids := []imf.ID{c.source.ID}
	for _, other := range c.p.more {
		if !slices.Contains(ids, other.ID) {
			ids = append(ids, other.ID)
		}
	}
	return ids
}

// format returns the format to read the file as, or none if it is not to be read.
func (f Attachment) format() (format.Format, error) {
	if f.AsIs {
		return format.Format{}, nil
	}
	// Named columns make a sheet of any text, but not of an image attached with it.
	head := make([]byte, min(f.Source.Size, filetype.HeadSize))
	n, _ := io.ReadFull(f.Source.Reader(), head) // a failure comes up again below
	if !strings.HasPrefix(filetype.Detect(head[:n], f.Source.Name), "text/") {
		f.Options.Columns = markers.Columns{}
	}
	from, err := f.Options.Choose(f.Source)
	if errors.Is(err, format.ErrUnknown) {
		return format.Format{}, nil
	}
	return from, err
}

// sidecarForm returns the form to convert a file to, or "" to keep its bytes.
func (c *change) sidecarForm(f Attachment, from format.Format, to string) (string, error) {
	moves, err := f.Options.CheckStart(c.ctx, f.Source, from, c.env)
	switch {
	case err != nil:
		return "", err
	case from.Form() == "":
		return cmp.Or(to, string(simplescheme.XML)), nil
	case to != "" && to != from.Name:
		return to, nil
	case moves:
		return from.Name, nil
	}
	s, err := simplescheme.Check(c.ctx, f.Source, imf.Env{})
	if err != nil {
		return "", err
	}
	needsRescaling := f.Options.Rate.Valid() && !f.Options.Rate.Equal(s.EditRate)
	if s.Valid && !needsRescaling {
		return "", nil
	}
	return from.Name, nil // the conversion mends it or says what is wrong
}
