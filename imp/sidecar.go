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
			f.Source = source.WithMemo(f.Source)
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
	storing := format.WrapOptions{Options: f.Options, To: to, Mend: true}
	decision, err := storing.Decide(c.ctx, f.Source, from, c.env)
	switch {
	case err != nil:
		return err
	case decision.To != "":
		return c.attachConverted(f, from, decision.To)
	case !decision.Summary.Valid: // the conversion says what is wrong
		return c.attachConverted(f, from, from.Name)
	}
	return c.attachValid(f, decision.Summary)
}

// attachValid attaches a valid Simple Scheme document unchanged.
func (c *change) attachValid(f Attachment, summary simplescheme.Summary) error {
	if err := c.attachWhole(f.Source); err != nil {
		return err
	}
	played, isKnown := f.window()
	if !isKnown || played.holds(summary) {
		return nil
	}
	return played.check(source.WithContext(c.ctx, f.Source), summary.EditRate, c.env)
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
	name := filepath.Base(f.Source.Name)
	played, isKnown := f.window()
	if !isKnown {
		return c.attachDocument(doc, name, to)
	}
	unplayed := played.newTally(doc.EditRate)
	if err := c.attachDocument(unplayed.watch(doc), name, to); err != nil {
		return err
	}
	unplayed.report(c.env)
	return nil
}

// window returns the part of the file that the composition plays. That is not known if
// no package given holds the CPL.
func (f Attachment) window() (played window, isKnown bool) {
	composition := f.Options.Timeline
	if !composition.Rate.Valid() {
		return window{}, false
	}
	return newWindow(f.Source.Name, cpl.Clip{}, composition.Rate.Seconds(composition.Duration), nil), true
}

// sidecarOwners returns the CPL of the edit and those of [Options.MoreCPLs], each once.
func (c *change) sidecarOwners() []imf.ID {
	ids := []imf.ID{c.source.ID}
	for _, other := range c.p.moreCPLs {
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
	// With columns named, any unknown input is read as CSV. That must not happen to an image.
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
