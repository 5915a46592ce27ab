package imp

import (
	"context"
	"errors"
	"io/fs"
	"slices"
	"strings"

	"github.com/imf-tev/imf-tev/imf"
	"github.com/imf-tev/imf-tev/internal/rule"
	"github.com/imf-tev/imf-tev/internal/source"
	"github.com/imf-tev/imf-tev/internal/text"
)

// CheckOptions adjust [Check] and [CheckFS].
type CheckOptions struct {
	// NoHashes skips the hashes, and so reads no picture or sound.
	NoHashes bool

	// With and WithFolders are as in [Options]. The Timed Events track files
	// found there are checked; those packages themselves are not.
	With        []string
	WithFolders []imf.Folder
}

// A CheckSummary says how much a check covered.
type CheckSummary struct {
	Assets      int   `json:"assets"`
	Playlists   int   `json:"playlists"`
	TrackFiles  int   `json:"trackFiles"` // of Timed Events; the content of others is not checked
	Hashed      int   `json:"hashed"`     // files whose hash was computed
	HashedBytes int64 `json:"hashedBytes"`
}

// Check reports every fault of a package to env. The path is the package's
// folder; a CPL, which is checked with the files it uses; or an ASSETMAP, a
// Packing List or a Sidecar Composition Map, which is checked alone. An error
// means that the check could not be finished.
func Check(ctx context.Context, path string, opt CheckOptions, env imf.Env) (CheckSummary, error) {
	f, name, err := openFolder(path)
	if err != nil {
		return CheckSummary{}, err
	}
	return check(ctx, f, name, opt, env)
}

// CheckFS is like [Check] for a name within fsys, such as ".". Several of its
// files are read at once.
func CheckFS(ctx context.Context, fsys fs.FS, name string, opt CheckOptions, env imf.Env) (CheckSummary, error) {
	f, name, err := subFolder(fsys, name)
	if err != nil {
		return CheckSummary{}, err
	}
	return check(ctx, f, name, opt, env)
}

type checker struct {
	ctx     context.Context
	env     imf.Env
	opt     CheckOptions
	p       *Package
	summary CheckSummary

	used   map[imf.ID]bool       // the track files of the CPLs so far
	events map[*item]*eventsFile // nil for a file that cannot be read as one
	unread bool                  // some CPL's track files are not known
	hasPKL bool
}

func check(ctx context.Context, f *folder, name string, opt CheckOptions, env imf.Env) (_ CheckSummary, err error) {
	k := &checker{ctx: ctx, env: env, opt: opt, p: newPackage(f), used: map[imf.ID]bool{}, events: map[*item]*eventsFile{}}
	defer k.p.Close()
	if err := k.p.openWith(opt.With, opt.WithFolders, imf.Env{}); err != nil {
		return k.summary, err
	}
	if name == "." {
		err = k.whole()
	} else {
		err = k.file(name)
	}
	if err == nil {
		err = ctx.Err()
	}
	return k.summary, err
}

func (k *checker) report(r *rule.Rule, at imf.Place, format string, args ...any) {
	k.env.Report(r.At(at, format, args...))
}

func (k *checker) whole() error {
	inv, err := takeInventory(k.p.inv.folder, k.env)
	switch {
	case err != nil && reportMalformed(err, k.env):
		return nil
	case err != nil:
		return err
	case inv.assetMap == nil:
		k.report(rule.PackageNoMap, inv.place("."), "the folder has no %s", assetMapName)
		return nil
	case inv.mapName != assetMapName:
		k.report(rule.PackageMapName, inv.place(inv.mapName), "the asset map is not named %s", assetMapName)
	}
	k.p.inv = inv
	k.p.describe()
	k.unread = len(k.p.playlists) == 0 || inv.partial || slices.ContainsFunc(inv.items, (*item).mayBeLostCPL)
	for _, playlist := range k.p.playlists {
		if err := k.playlist(playlist.Path); err != nil {
			return err
		}
	}
	for _, it := range inv.items {
		if err := k.spare(it); err != nil {
			return err
		}
	}
	k.sidecars()
	if err := k.sidecarDocuments(); err != nil {
		return err
	}
	k.unlisted()
	return k.assets(inv.items)
}

// file checks one file of the folder: a CPL with what it uses, or a list alone.
func (k *checker) file(name string) error {
	f := k.p.inv.folder
	kind, err := f.detect(name)
	if err != nil {
		return err
	}
	if kind != KindAssetMap && kind != KindPackingList && kind != KindSidecarMap {
		return k.playlistAndFiles(name)
	}
	src, err := f.load(name)
	if err != nil {
		return err
	}
	return CheckList(src, k.env)
}

// CheckList is like [Check] for an ASSETMAP, a Packing List or a Sidecar
// Composition Map that is in no folder.
func CheckList(src imf.Source, env imf.Env) (err error) {
	at := imf.Place{File: src.Name}
	kind, _ := Detect(src)
	switch kind {
	case KindAssetMap:
		_, err = readAssetMap(src, env)
	case KindPackingList:
		_, err = readPackingList(src, env)
	case KindSidecarMap:
		_, err = readSidecarMap(src, env)
	default:
		return at.Failf("this is not an ASSETMAP, a Packing List or a Sidecar Composition Map")
	}
	if err == nil {
		env.Report(rule.PackagePartial.At(at, "the files that this one lists were not checked"))
	} else if !reportMalformed(err, env) {
		return err
	}
	return nil
}

func (k *checker) playlistAndFiles(name string) error {
	k.p.inv = inventoryBeside(k.p.inv.folder, name, k.env)
	if err := k.playlist(name); err != nil {
		return err
	}
	return k.assets(slices.DeleteFunc(slices.Clone(k.p.inv.items), func(it *item) bool { return it.Path != name && !k.used[it.ID] }))
}

// assets checks each asset against its entries, and then the hashes.
func (k *checker) assets(items []*item) error {
	k.summary.Assets, k.hasPKL = len(items), len(k.p.inv.ofKind(KindPackingList)) > 0
	for _, it := range items {
		if err := k.ctx.Err(); err != nil {
			return err
		}
		k.listing(it)
		if it.Present {
			k.sizes(it)
		}
		if it.Present && it.first == nil {
			k.identity(it)
		}
	}
	return k.hashes(items)
}

func (e *packEntry) place() imf.Place { return e.in.doc.Place(e.el) }

// listing checks that an asset is in both lists and in the folder.
func (k *checker) listing(it *item) {
	inv := k.p.inv
	switch {
	case it.mapped == nil:
		k.report(rule.PackageNotMapped, it.packed[0].place(), "asset %s is not in the ASSETMAP", it.ID)
	case it.packed == nil && it.Kind != KindPackingList && !inv.partial && k.hasPKL:
		k.report(rule.PackageNotPacked, inv.assetMap.doc.Place(it.mapped.el), "asset %s (%s) is in no Packing List", it.ID, it.Path)
	}
	if errors.Is(it.absence, fs.ErrNotExist) {
		k.report(rule.PackageFileMissing, inv.place(it.Path), "the file of asset %s is missing", it.ID)
	} else if it.absence != nil {
		k.unreadable(it, it.absence)
	}
}

func (k *checker) unreadable(it *item, err error) {
	k.report(rule.PackageFileUnreadable, k.p.inv.place(it.Path), "the file of asset %s cannot be read: %v", it.ID, imf.Explain(err).Err)
}

func (k *checker) sizes(it *item) {
	inv := k.p.inv
	for _, e := range it.packed {
		if e.size >= 0 && e.size != it.fileSize {
			k.report(rule.PackageSize, inv.place(it.Path), "the file has %d bytes, but %s gives %d", it.fileSize, e.place(), e.size)
		}
	}
	if n := it.mapped.length; n >= 0 && n != it.fileSize {
		k.report(rule.PackageLength, inv.assetMap.doc.Place(it.mapped.el), "the Length of %s is given as %d, but the file has %d bytes", it.Path, n, it.fileSize)
	}
}

// identity checks that a file is what its entries call it.
func (k *checker) identity(it *item) {
	inv := k.p.inv
	var own imf.ID
	var mimeType string
	idRule, typeRule := rule.PackageAssetID, rule.PackageType
	switch {
	case it.pkl != nil:
		own = it.pkl.id
	case it.sidecarMap != nil:
		own, mimeType, idRule, typeRule = it.sidecarMap.id, typeXML, rule.SidecarMapEntry, rule.SidecarMapEntry
	case it.Kind == KindCPL:
		own, mimeType = inv.playlistAt(it.Path).ID, typeXML
	case it.Kind == KindTrackFile:
		own, mimeType = k.trackFileID(it), typeMXF
	}
	if !own.IsZero() && own != it.ID {
		k.report(idRule, inv.place(it.Path), "the file's own Id is %s, but the package lists it as %s", own, it.ID)
	}
	for _, e := range it.packed {
		if mimeType != "" && e.mimeType != "" && e.mimeType != mimeType {
			k.report(typeRule, e.place(), "the Type of %s is %.80q, not %s", it.Path, e.mimeType, mimeType)
		}
	}
}

func (k *checker) sidecars() {
	inv := k.p.inv
	known := map[imf.ID]bool{}
	for _, other := range k.p.inventories() {
		for _, it := range other.items {
			known[it.ID] = true
		}
	}
	for _, it := range inv.items {
		if it.sidecarMap == nil {
			continue
		}
		for _, e := range it.sidecarMap.entries {
			at := it.sidecarMap.doc.Place(e.el)
			if k.used[e.id] {
				k.report(rule.SidecarIsTrackFile, at, "sidecar %s is also a track file of a composition", e.id)
			} else if inv.byID[e.id] == nil && !inv.partial {
				k.report(rule.SidecarNotPacked, at, "sidecar %s is not an asset of the package", e.id)
			}
			for _, id := range e.cpls {
				if !known[id] {
					known[id] = true // say it once
					k.report(rule.SidecarCPLAbsent, at, "sidecars belong to CPL %s, which is in another package", id)
				}
			}
		}
	}
}

// unlisted names what is in the folder and no part of the package.
func (k *checker) unlisted() {
	inv := k.p.inv
	listed := map[string]bool{strings.ToLower(inv.mapName): true, "volindex.xml": true}
	for _, it := range inv.items {
		if it.mapped != nil && it.Path == "" {
			return // any file might be that asset
		}
		first, _, _ := strings.Cut(it.Path, "/")
		listed[strings.ToLower(first)] = true
	}
	entries, _ := fs.ReadDir(inv.fsys, ".")
	entries = slices.DeleteFunc(entries, func(e fs.DirEntry) bool { return listed[strings.ToLower(e.Name())] })
	if len(entries) > 0 {
		names := text.List(entries, 5, ", ", fs.DirEntry.Name)
		k.report(rule.PackageFileUnlisted, inv.place("."), "the ASSETMAP does not list %s", names)
	}
}

// open opens an asset so that reading it stops when the check is cancelled.
func (k *checker) open(inv *inventory, it *item) (*source.File, error) {
	f, err := inv.open(it.Path)
	if err == nil {
		f.Source = source.WithContext(k.ctx, f.Source)
	}
	return f, err
}
