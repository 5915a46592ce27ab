// Package imp reads, edits and checks Interoperable Master Packages: an
// ASSETMAP, Packing Lists, Composition Playlists and the files they list.
//
// An edit makes either a supplemental package, which leaves its source as it
// is, or the next state of the package itself. Both are all or nothing, and
// neither reads picture or sound.
package imp

import (
	"errors"
	"io"
	"io/fs"
	"slices"

	"github.com/imf-tev/imf-tev/imf"
	"github.com/imf-tev/imf-tev/internal/rule"
	"github.com/imf-tev/imf-tev/internal/text"
	"github.com/imf-tev/imf-tev/trackfile"
)

// Errors that callers can tell apart with [errors.Is].
var (
	ErrNotPackage  = errors.New("this is not an IMF package")
	ErrSeveralCPLs = errors.New("the package has several CPLs")
	ErrMissing     = errors.New("no package given holds the file")
	ErrChanged     = errors.New("the package has changed since it was opened")
	ErrLocked      = errors.New("another edit of the package is running")
)

// Options adjust [Open] and [OpenFS].
type Options struct {
	// CPL chooses among several playlists: an Id, the start of one, or a file.
	CPL string

	// MoreCPLs names further playlists in the same way. Only [Package.Sidecar]
	// uses them, and attaches its files to these as well.
	MoreCPLs []string

	// With names the folders of further packages, which hold track files that a
	// supplemental package uses. They are on disk, even under [OpenFS].
	With []string

	// WithFolders is With for packages in any file system, searched after those.
	WithFolders []imf.Folder

	// Cache is for a package that will be checked as well as read.
	Cache *Cache
}

// A Package is an open package, or a CPL on its own. Its fields only describe it:
// changing them has no effect. It is not safe for concurrent use.
type Package struct {
	Path      string         `json:"path"`        // the folder
	ID        imf.ID         `json:"id,omitzero"` // of the ASSETMAP; zero if there is none
	Assets    []Asset        `json:"assets"`
	Playlists []PlaylistInfo `json:"playlists"` // only the chosen one, if one was chosen
	Sidecars  []Sidecar      `json:"sidecars"`

	inv       *inventory
	with      []*inventory
	playlists []PlaylistInfo
	moreCPLs  []PlaylistInfo // of Options.MoreCPLs
	readers   map[imf.ID]*trackfile.Reader
	closers   []io.Closer
}

// Open opens a package by its folder, its ASSETMAP or a CPL file. A CPL finds
// its track files through the ASSETMAP beside it, or one above that lists it.
// Nothing in a package can make it read or write outside its folder.
func Open(path string, opt Options, env imf.Env) (*Package, error) {
	f, name, err := openFolder(path)
	if err != nil {
		return nil, err
	}
	return open(f, name, opt, env)
}

// OpenFS is like [Open] for a name within fsys, such as ".". The package cannot
// be edited in place, and only fsys itself confines symbolic links. An
// [imf.Folder] as fsys gives the files their names in messages.
func OpenFS(fsys fs.FS, name string, opt Options, env imf.Env) (*Package, error) {
	f, name, err := subFolder(fsys, name)
	if err != nil {
		return nil, err
	}
	return open(f, name, opt, env)
}

func newPackage(f *folder) *Package {
	return &Package{Path: f.path, inv: &inventory{folder: f}, readers: map[imf.ID]*trackfile.Reader{}}
}

func open(f *folder, name string, opt Options, env imf.Env) (*Package, error) {
	f.cache = opt.Cache
	p := newPackage(f)
	err := p.load(name, env)
	if err == nil {
		err = p.choose(opt)
	}
	if err == nil {
		err = p.openWith(opt.With, opt.WithFolders, env)
	}
	if err != nil {
		p.Close()
		return nil, err
	}
	return p, nil
}

// load reads the package; name is "." or one of its files.
func (p *Package) load(name string, env imf.Env) (err error) {
	f := p.inv.folder
	if name != "." {
		kind, err := f.detect(name)
		switch {
		case err != nil:
			return err
		case kind == KindCPL:
			p.inv = inventoryBeside(f, name, env)
			p.describe()
			p.selectCPL(f.playlistAt(name))
			return nil
		case kind != KindAssetMap && kind != KindPackingList:
			return f.place(name).Failf("%w or a CPL", ErrNotPackage).
				Advise("name the folder that holds %s, or a CPL file", assetMapName)
		}
	}
	p.inv, err = forgivingInventory(f, env)
	if err != nil {
		return err
	}
	if p.inv.assetMap == nil {
		return errNoAssetMap(f)
	}
	p.describe()
	return nil
}

// inventoryBeside reads the lists in the folder of a CPL. A broken ASSETMAP is only
// a warning, since a CPL can be used on its own.
func inventoryBeside(f *folder, name string, env imf.Env) *inventory {
	inv, err := forgivingInventory(f, env)
	if err != nil {
		env.Report(rule.PackageForgiven.At(f.place(name),
			"the ASSETMAP beside this CPL was left unread: %s", causeOf(err)))
	}
	return inv
}

func errNoAssetMap(f *folder) error {
	return f.place(".").Failf("%w, as it has no %s", ErrNotPackage, assetMapName).
		Advise("name the folder that holds one, or a CPL file")
}

// forgivingInventory sums up the errors in the lists as one warning, since they
// do not stop the work at hand.
func forgivingInventory(f *folder, env imf.Env) (*inventory, error) {
	var faults rule.Counted[imf.Finding]
	inv, err := takeInventory(f, countErrors(&faults, imf.Env{}))
	if err == nil && faults.Count > 0 {
		env.Report(rule.PackageForgiven.At(faults.First.Place,
			"%s (%s in the package's lists)", faults.First.Message, text.Count(faults.Count, "error")))
	}
	return inv, err
}

func (p *Package) openWith(paths []string, folders []imf.Folder, env imf.Env) error {
	keep := func(other *Package, err error) error {
		if err != nil {
			return err
		}
		p.with = append(p.with, other.inv)
		if other.inv.assetMap == nil {
			return errNoAssetMap(other.inv.folder)
		}
		return nil
	}
	for _, path := range paths {
		opt := Options{Cache: p.inv.cache.ofWith(len(p.with))}
		if err := keep(Open(path, opt, env)); err != nil {
			return err
		}
	}
	for _, folder := range folders {
		opt := Options{Cache: p.inv.cache.ofWith(len(p.with))}
		if err := keep(OpenFS(folder, ".", opt, env)); err != nil {
			return err
		}
	}
	return nil
}

// describe fills the exported fields from the inventory.
func (p *Package) describe() {
	p.Assets = []Asset{} // not nil, so that JSON has an empty list
	p.Sidecars = []Sidecar{}
	p.playlists = []PlaylistInfo{}
	if p.inv.assetMap != nil {
		p.ID = p.inv.assetMap.id
	}
	for _, it := range p.inv.items {
		a := it.Asset
		a.Hash = slices.Clone(a.Hash)
		p.Assets = append(p.Assets, a)
		if it.Kind == KindCPL && it.aliasOf == nil {
			p.playlists = append(p.playlists, p.inv.playlistAt(it.Path))
		}
		if it.sidecarMap != nil {
			p.describeSidecars(it)
		}
	}
	p.Playlists = slices.Clone(p.playlists)
}

// describeSidecars adds the entries of a sidecar map to Sidecars.
func (p *Package) describeSidecars(scm *inventoryItem) {
	for _, e := range scm.sidecarMap.entries {
		s := Sidecar{Asset: Asset{ID: e.id, Kind: KindSidecar}, MapID: scm.ID, CPLs: slices.Clone(e.cpls)}
		if asset := p.inv.byID[e.id]; asset != nil {
			s.Asset = asset.Asset
			s.Hash = slices.Clone(s.Hash)
		}
		p.Sidecars = append(p.Sidecars, s)
	}
}

// Close releases the package and those opened with it. Documents and ancillary
// resources that were read from it can be used until then.
func (p *Package) Close() error {
	errs := []error{p.inv.close()}
	for _, inv := range p.with {
		errs = append(errs, inv.close())
	}
	for _, c := range p.closers {
		errs = append(errs, c.Close())
	}
	p.closers = nil
	return errors.Join(errs...)
}
