package imp

import (
	"cmp"
	"context"

	"github.com/imf-tev/imf-tev/cpl"
	"github.com/imf-tev/imf-tev/imf"
	"github.com/imf-tev/imf-tev/internal/rule"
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

	// Superseded lists the files that went to Backup, the ASSETMAP last.
	Superseded []string `json:"superseded,omitempty"`

	// Unlisted lists, after an edit in place, the track files and MXF sidecars that
	// no CPL uses any more. They are left where they were.
	Unlisted []string `json:"unlisted,omitempty"`

	// Backup is the backup folder: a path that starts with Dir, or with Output.Backup.
	Backup string `json:"backup,omitempty"`

	Diff string `json:"diff,omitempty"` // after a dry run: the CPL's changes as a unified diff
}

// A TrackResult names a Timed Events or marker track that an edit added, changed or removed.
type TrackResult struct {
	ID       imf.ID       `json:"id"`
	Name     string       `json:"name,omitempty"`
	Sequence cpl.Sequence `json:"sequence"`         // empty for the marker track
	Reason   string       `json:"reason,omitempty"` // why a new track has that kind of Sequence
}

// A change holds the state of one edit.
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
	gone     map[imf.ID]bool           // in place: the assets that the package loses
	detached map[imf.ID]bool           // in place: the sidecars that the CPL loses
	attached []Asset                   // the new sidecars, which writeSidecarMap ties to a CPL
	replaced map[imf.ID]*inventoryItem // in place: the asset that a new one takes the place of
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
		if err := c.writeSidecarMap(c.playlist.ID); err != nil {
			return err
		}
		if out.InPlace {
			return c.finishInPlace(before)
		}
		return c.finishSupplement(before)
	})
}

// transact calls do, which writes assets. It then writes the lists, and commits all or nothing.
func (p *Package) transact(
	ctx context.Context, source PlaylistInfo, out Output, env imf.Env, do func(*change) error,
) (*Result, error) {
	if err := out.check(); err != nil {
		return nil, err
	}
	c := p.newChange(ctx, source, out, env)
	begin, finish := c.beginSupplement, c.writeSupplementLists
	if out.InPlace {
		begin, finish = c.beginInPlace, c.renewLists
	}
	committed := false
	defer func() {
		if !committed {
			c.backup.withdraw(env)
		}
		stage.Abort(c.sink, env) // also after a commit: a swap holds its lock until the package is reloaded
	}()
	edit := func() error { return do(c) }
	for _, step := range []func() error{begin, edit, finish, c.copyOut} {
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

func (p *Package) newChange(ctx context.Context, source PlaylistInfo, out Output, env imf.Env) *change {
	c := &change{
		ctx:      ctx,
		env:      env,
		p:        p,
		out:      out,
		sink:     new(stage.Output),
		names:    text.Names{},
		result:   &Result{Dir: out.Dir, InPlace: out.InPlace, DryRun: out.DryRun, CPL: source.ID},
		source:   source,
		credit:   credit{title: source.Title, issuer: p.issuer(source)},
		written:  map[imf.ID]Asset{},
		gone:     map[imf.ID]bool{},
		detached: map[imf.ID]bool{},
		replaced: map[imf.ID]*inventoryItem{},
	}
	c.names.Reserve(assetMapName)
	c.names.Reserve(volumeIndexName)
	return c
}

// check refuses fields that contradict each other, and the lack of a destination.
func (out Output) check() error {
	isNewPackage := out.Dir != "" || out.Sink != nil
	switch {
	case out.InPlace && isNewPackage:
		return imf.Failf("an edit goes to a new folder or in place, not both").
			Advise("give %s or %s", imf.OptionDir, imf.OptionInPlace)
	case out.NoBackup && out.Backup != "":
		return imf.Failf("an edit has a backup folder or no backup, not both")
	case !out.InPlace && !isNewPackage && !out.DryRun:
		return imf.Failf("the edit has nowhere to go").Advise("give %s or %s", imf.OptionDir, imf.OptionInPlace)
	}
	return nil
}

// issuer returns the Issuer for the new lists: that of the source's PKL, else of its CPL.
func (p *Package) issuer(source PlaylistInfo) string {
	if pkl := p.inv.packingListOf(source); pkl != nil && pkl.issuer != "" {
		return pkl.issuer
	}
	return p.inv.peek(source.Path, "ContentTitle")["Issuer"]
}

// packingListOf returns the first Packing List that has a CPL, else the first of
// the package, else nil.
func (inv *inventory) packingListOf(source PlaylistInfo) *packingList {
	if it := inv.itemAt(source.Path); it != nil && len(it.packed) > 0 {
		return it.packed[0].pkl
	}
	for _, it := range inv.items {
		if it.pkl != nil {
			return it.pkl
		}
	}
	return nil
}

// noteAltered warns if the CPL does not match its PKL, which the new hash would hide.
func (c *change) noteAltered(src imf.Source) {
	it := c.p.inv.itemAt(c.source.Path)
	if it != nil && it.Hash != nil && !c.hasHashOf(it, src) {
		c.env.Report(rule.PackageCPLAltered.At(imf.Place{File: src.Name},
			"this CPL does not have the hash that its Packing List gives"))
	}
}
