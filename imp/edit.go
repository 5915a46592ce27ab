package imp

import (
	"cmp"
	"context"
	"crypto/sha1"
	"io"
	"path"

	"github.com/imf-tev/imf-tev/cpl"
	"github.com/imf-tev/imf-tev/imf"
	"github.com/imf-tev/imf-tev/internal/rule"
	"github.com/imf-tev/imf-tev/internal/source"
	"github.com/imf-tev/imf-tev/internal/stage"
	"github.com/imf-tev/imf-tev/internal/text"
)

// An Output says where an edit goes. Set Dir, Sink or InPlace.
type Output struct {
	Dir     string // the folder of a new supplemental package
	InPlace bool   // change the package itself
	DryRun  bool   // write nothing and return the plan; Dir may then be empty

	// Force lets Dir be a folder that holds files. An earlier supplemental package
	// there is superseded; one with essence other than Timed Events is refused.
	Force bool

	// Backup is a folder on disk for what the edit supersedes, in place of the
	// one inside the package. With NoBackup the old XML is not kept at all.
	Backup   string
	NoBackup bool

	// Sink takes a new supplemental package in place of a folder on disk. Dir
	// is then only its name in messages. A dry run leaves it untouched. An
	// [imf.FolderSink] is guarded as Dir is, and Force applies to it.
	Sink imf.Sink
}

// A Result tells what an edit did or, after a dry run, would do. Paths of files
// are within Dir.
type Result struct {
	Dir     string        `json:"dir"`
	InPlace bool          `json:"inPlace"`
	DryRun  bool          `json:"dryRun"`
	CPL     imf.ID        `json:"cpl"`               // the new CPL, or the one that sidecars belong to
	CPLPath string        `json:"cplPath,omitempty"` // empty if no CPL is written
	Tracks  []TrackResult `json:"tracks,omitempty"`
	Written []Asset       `json:"written"` // in order, the ASSETMAP last

	Markers  int      `json:"markers,omitempty"`  // how many CPL markers were written
	Detached []string `json:"detached,omitempty"` // the names of the sidecars that were removed

	Superseded []string `json:"superseded,omitempty"` // the files that went to Backup, the ASSETMAP last
	Unlisted   []string `json:"unlisted,omitempty"`   // in place: track files that no CPL uses any more, left where they were
	Backup     string   `json:"backup,omitempty"`     // the backup folder: a path that starts with Dir, or with Output.Backup

	Diff string `json:"diff,omitempty"` // after a dry run: the CPL's changes as a unified diff
}

// A TrackResult names a Timed Events or marker track that an edit added, changed or removed.
type TrackResult struct {
	ID       imf.ID       `json:"id"`
	Name     string       `json:"name,omitempty"`
	Sequence cpl.Sequence `json:"sequence"`         // empty for the marker track
	Reason   string       `json:"reason,omitempty"` // why a new track has that kind of Sequence
}

// A change is an edit under way.
type change struct {
	ctx    context.Context
	env    imf.Env
	p      *Package
	out    Output
	sink   imf.Sink
	names  text.Names
	result *Result

	existing   imf.Folder // what the destination of a supplemental package holds, if that is known
	reattached []Asset    // in place: sidecars that the package has already
	backup     backup

	source   PlaylistInfo  // the CPL as it was
	playlist *cpl.Playlist // the CPL being edited; nil if it is left alone
	edition  string        // the namespace of the CPL
	credit   credit
	written  map[imf.ID]Asset
	gone     map[imf.ID]bool  // in place: the assets that the package loses
	detached map[imf.ID]bool  // in place: the sidecars that the CPL loses
	attached []Asset          // the sidecars that the new CPL gets
	replaced map[imf.ID]*item // in place: the asset that a new one takes the place of
}

// edit lets do change the chosen CPL and add files, and writes the outcome.
func (p *Package) edit(ctx context.Context, out Output, env imf.Env, do func(*change) error) (*Result, error) {
	chosen, err := p.chosen()
	if err != nil {
		return nil, cmp.Or(p.inv.unchanged(), err) // another edit may have taken the CPL away
	}
	return p.transact(ctx, chosen, out, env, func(c *change) error {
		src, digest, err := p.inv.loadWithDigest(chosen.Path)
		if err != nil {
			return err
		}
		if c.playlist, err = p.inv.parseCPL(src, digest, env); err != nil {
			return err
		}
		c.edition = c.playlist.Namespace
		c.noteAltered(src)
		before := c.playlist.Clone()
		if err := do(c); err != nil {
			return err
		}
		if err := c.writeCPL(before); err != nil {
			return err
		}
		if err := c.tieSidecars(); err != nil {
			return err
		}
		if out.InPlace {
			return c.supersede(before)
		}
		return c.supplement(before)
	})
}

// transact adds the lists to the files that do writes, and commits them all.
func (p *Package) transact(ctx context.Context, source PlaylistInfo, out Output, env imf.Env, do func(*change) error) (*Result, error) {
	c := &change{
		ctx: ctx, env: env, p: p, out: out, source: source,
		sink: new(stage.Output), names: text.Names{}, replaced: map[imf.ID]*item{},
		written: map[imf.ID]Asset{}, gone: map[imf.ID]bool{},
		detached: map[imf.ID]bool{},
		result:   &Result{Dir: out.Dir, InPlace: out.InPlace, DryRun: out.DryRun, CPL: source.ID},
		credit:   credit{source.Title, p.issuer(source)},
	}
	c.names.Reserve(assetMapName)
	c.names.Reserve("VOLINDEX.xml")
	begin, finish := c.beginSupplement, c.listSupplement
	switch {
	case out.InPlace && (out.Dir != "" || out.Sink != nil):
		return nil, imf.Failf("an edit goes to a new folder or in place, not both").Advise("give %s or %s", imf.OptionDir, imf.OptionInPlace)
	case out.NoBackup && out.Backup != "":
		return nil, imf.Failf("an edit has a backup folder or no backup, not both")
	case out.InPlace:
		begin, finish = c.beginInPlace, c.listInPlace
	case out.Dir == "" && out.Sink == nil && !out.DryRun:
		return nil, imf.Failf("the edit has nowhere to go").Advise("give %s or %s", imf.OptionDir, imf.OptionInPlace)
	}
	committed := false
	defer func() {
		if !committed {
			c.backup.withdraw()
		}
		c.sink.Abort() // also after a commit: a swap holds its lock until the package is reloaded
	}()
	for _, step := range []func() error{begin, func() error { return do(c) }, finish, c.copyOut} {
		if err := step(); err != nil {
			return nil, err
		}
		if err := ctx.Err(); err != nil {
			return nil, err
		}
	}
	if err := c.sink.Commit(env); err != nil {
		return nil, err
	}
	committed = true
	if out.InPlace && !out.DryRun {
		c.reload()
	}
	return c.result, nil
}

// issuer keeps the name of whoever issued the source on the new lists.
func (p *Package) issuer(source PlaylistInfo) string {
	if k := p.inv.packingListOf(source); k != nil && k.issuer != "" {
		return k.issuer
	}
	return p.inv.peek(source.Path, "ContentTitle")["Issuer"]
}

// packingListOf returns the first Packing List that has a CPL, else the first of
// the package, else nil.
func (inv *inventory) packingListOf(source PlaylistInfo) *packingList {
	if it := inv.itemAt(source.Path); it != nil && len(it.packed) > 0 {
		return it.packed[0].in
	}
	for _, it := range inv.items {
		if it.pkl != nil {
			return it.pkl
		}
	}
	return nil
}

// noteAltered warns before a fresh hash hides that the CPL had a wrong one.
func (c *change) noteAltered(src imf.Source) {
	if it := c.p.inv.itemAt(c.source.Path); it != nil && it.Hash != nil && !c.hasHashOf(it, src) {
		c.env.Report(rule.PackageCPLAltered.At(imf.Place{File: src.Name},
			"this CPL does not have the hash that its Packing List gives"))
	}
}

func (c *change) writeCPL(before *cpl.Playlist) error {
	if err := c.playlist.Renew(c.env); err != nil {
		return err
	}
	id := c.playlist.ID
	if c.out.InPlace {
		c.replace(c.p.inv.itemAt(c.source.Path), id)
	}
	a, err := c.write(Asset{ID: id, Kind: KindCPL, Type: typeXML, Path: "CPL_" + id.Bare() + ".xml"}, contents(c.playlist.Bytes()))
	c.result.CPL, c.result.CPLPath = id, a.Path
	if c.out.DryRun && err == nil {
		c.result.Diff, err = unifiedDiff(path.Join("a", c.source.Path), path.Join("b", a.Path), string(before.Text()), string(c.playlist.Text()))
	}
	return err
}

// writeList writes a Packing List or a sidecar map, named by prefix and its Id.
func (c *change) writeList(d draft, kind Kind, prefix string) error {
	data, err := d.encode()
	if err == nil {
		_, err = c.write(Asset{ID: d.id, Kind: kind, Type: typeXML, Path: prefix + d.id.Bare() + ".xml"}, contents(data))
	}
	return err
}

// writeAssetMap adds everything written to an ASSETMAP, and writes that.
func (c *change) writeAssetMap(d draft, name string) error {
	d.locate(c.result.Written)
	data, err := d.encode()
	if err == nil {
		_, err = c.writeAs(Asset{ID: d.id, Kind: KindAssetMap, Type: typeXML, Path: name}, contents(data))
	}
	return err
}

// write adds an asset under a free name like its Path, and returns it with that
// name, its size and its hash.
func (c *change) write(a Asset, content func(io.Writer) error) (Asset, error) {
	if c.out.InPlace {
		return c.writeInPlace(a, content)
	}
	a.Path = c.names.Take(a.Path)
	return c.writeAs(a, content)
}

func (c *change) writeAs(a Asset, content func(io.Writer) error) (Asset, error) {
	if a.Kind != KindTrackFile && !c.gone[a.ID] { // a file that is copied keeps its Id
		if err := c.checkFree(a.ID); err != nil {
			return a, err
		}
	}
	h := sha1.New()
	var size byteCount
	err := c.sink.Write(a.Path, func(w io.Writer) error {
		return content(source.Writer(c.ctx, io.MultiWriter(w, h, &size)))
	})
	a.Size, a.Hash, a.Present = int64(size), h.Sum(nil), !c.out.DryRun
	c.written[a.ID] = a
	c.result.Written = append(c.result.Written, a)
	return a, err
}

// checkFree guards against a source of ids that repeats itself, as a seeded one
// does if two edits have one seed.
func (c *change) checkFree(id imf.ID) error {
	if _, written := c.written[id]; written || c.p.inv.byID[id] != nil || id == c.source.ID || id == c.p.ID {
		return c.p.inv.place(".").Failf("the new Id %s is already in use", id).Advise("give each edit ids of its own")
	}
	return nil
}
