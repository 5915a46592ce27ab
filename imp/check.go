package imp

import (
	"context"
	"io/fs"
	"slices"

	"github.com/imf-tev/imf-tev/imf"
	"github.com/imf-tev/imf-tev/internal/rule"
	"github.com/imf-tev/imf-tev/internal/source"
	"github.com/imf-tev/imf-tev/simplescheme"
)

// CheckOptions adjust [Check] and [CheckFS].
type CheckOptions struct {
	// NoHashes skips the hashes, and so reads no picture or sound.
	NoHashes bool

	// Delivery asks whether a package's folder can be sent as it is: every track
	// file must be found and hashed, also in the packages of With, and the folder
	// must hold nothing unlisted. It cannot be set with NoHashes.
	Delivery bool

	// With and WithFolders are as in [Options]. The track files that the CPLs use
	// from there are checked; the rest of those packages is not.
	With        []string
	WithFolders []imf.Folder

	// Cache is that of [Options], if the same package is open.
	Cache *Cache
}

// A CheckSummary says how much a check covered.
type CheckSummary struct {
	Assets      int   `json:"assets"`
	Playlists   int   `json:"playlists"`
	TrackFiles  int   `json:"trackFiles"` // of Timed Events; the content of others is not checked
	Hashed      int   `json:"hashed"`     // files whose hash was computed
	HashedBytes int64 `json:"hashedBytes"`
	OPLs        int   `json:"opls"`   // Output Profile Lists, whose macros are not checked
	Signed      int   `json:"signed"` // XML files with a signature, which is not verified
}

// Check reports every fault of a package to env. The path is the package's
// folder; a CPL, which is checked with its files and events; or an ASSETMAP, a
// Packing List, an Output Profile List or a Sidecar Composition Map, which is
// checked alone. An error means that the check could not be finished.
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

// A checker holds the state of one check of a package.
type checker struct {
	ctx     context.Context
	env     imf.Env
	opt     CheckOptions
	p       *Package
	summary CheckSummary

	used         map[imf.ID]bool                 // the track files of the CPLs so far
	namedCPLs    map[imf.ID]bool                 // the CPLs that sidecar maps and Output Profile Lists name
	events       map[*inventoryItem]*eventsFile  // nil for a file that cannot be read as one
	ownIDs       map[*inventoryItem]imf.ID       // of the MXF files that have been opened; zero if unknown
	sidecars     map[imf.ID]simplescheme.Summary // of the documents that have been checked
	hasUnreadCPL bool                            // so not all the track files in use are known
	hasPKL       bool
}

func check(ctx context.Context, f *folder, name string, opt CheckOptions, env imf.Env) (_ CheckSummary, err error) {
	f.cache = opt.Cache
	k := &checker{
		ctx: ctx, env: env, opt: opt, p: newPackage(f),
		used:      map[imf.ID]bool{},
		namedCPLs: map[imf.ID]bool{},
		events:    map[*inventoryItem]*eventsFile{},
		ownIDs:    map[*inventoryItem]imf.ID{},
		sidecars:  map[imf.ID]simplescheme.Summary{},
	}
	defer k.p.Close()
	if opt.Delivery && opt.NoHashes {
		return k.summary, imf.Failf("a delivery cannot be checked without hashes").
			Advise("leave out %s", imf.OptionNoHashes)
	}
	if opt.Delivery && name != "." {
		return k.summary, f.place(name).Failf("a delivery is a whole package, not one file").Advise("name its folder")
	}
	if err := k.p.openWith(opt.With, opt.WithFolders, imf.Env{}); err != nil {
		return k.summary, err
	}
	if name == "." {
		err = k.checkPackage()
	} else {
		err = k.checkFile(name)
	}
	if err == nil {
		err = ctx.Err()
	}
	return k.summary, err
}

func (k *checker) report(r *rule.Rule, at imf.Place, format string, args ...any) {
	k.env.Report(r.At(at, format, args...))
}

func (k *checker) checkPackage() error {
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
	k.hasUnreadCPL = inv.hasUnreadList || slices.ContainsFunc(inv.items, (*inventoryItem).mayBeLostCPL)
	for _, playlist := range k.p.playlists {
		if err := k.checkCPL(playlist.Path); err != nil {
			return err
		}
	}
	for _, it := range inv.items {
		if err := k.checkUnusedTrackFile(it); err != nil {
			return err
		}
	}
	k.checkSidecarMaps()
	if err := k.checkSidecarDocuments(); err != nil {
		return err
	}
	k.checkUnlisted()
	return k.checkAssets(inv.items)
}

// checkFile checks one file of the folder: a CPL with what it uses, or a list alone.
func (k *checker) checkFile(name string) error {
	f := k.p.inv.folder
	kind, err := f.detect(name)
	if err != nil {
		return err
	}
	if kind == KindCPL || kind == KindOther {
		return k.checkCPLAndFiles(name)
	}
	src, err := f.load(name)
	if err != nil {
		return err
	}
	return k.checkListAlone(src)
}

// CheckList is like [Check] for an ASSETMAP, a Packing List, an Output Profile
// List or a Sidecar Composition Map that is in no folder.
func CheckList(src imf.Source, env imf.Env) error {
	k := &checker{env: env}
	return k.checkListAlone(src)
}

func (k *checker) checkListAlone(src imf.Source) error {
	var l interface{ isSigned() bool }
	var err error
	at := imf.Place{File: src.Name}
	kind, _ := Detect(src)
	switch kind {
	case KindAssetMap:
		l, err = readAssetMap(src, k.env)
	case KindPackingList:
		l, err = readPackingList(src, k.env)
	case KindSidecarMap:
		l, err = readSidecarMap(src, k.env)
	case KindOPL:
		l, err = readOutputProfileList(src, k.env)
		k.summary.OPLs++
	default:
		return at.Failf("this is not an ASSETMAP, a Packing List, an Output Profile List or a Sidecar Composition Map")
	}
	if err != nil {
		if reportMalformed(err, k.env) {
			return nil
		}
		return err
	}
	k.countSignature(l.isSigned())
	k.report(rule.PackagePartial, at, "the files that this one lists were not checked")
	return nil
}

func (k *checker) countSignature(signed bool) {
	if signed {
		k.summary.Signed++
	}
}

func (k *checker) checkCPLAndFiles(name string) error {
	k.p.inv = inventoryBeside(k.p.inv.folder, name, k.env)
	if err := k.checkCPL(name); err != nil {
		return err
	}
	sidecars := map[imf.ID]bool{}
	if playlist, err := k.p.inv.readCPL(name, imf.Env{}); err == nil { // else that has been reported
		k.namedCPLs[playlist.ID] = true
		if err := k.checkSidecarsOfCPL(playlist.ID, playlist); err != nil {
			return err
		}
		for _, f := range k.p.inv.sidecarsOf(playlist.ID) {
			sidecars[f.ID] = f.mayHoldEvents()
		}
	}
	isRelated := func(it *inventoryItem) bool { return it.Path == name || k.used[it.ID] || sidecars[it.ID] }
	return k.checkAssets(filter(k.p.inv.items, isRelated))
}

// open opens an asset so that reading it stops when the check is cancelled.
func (k *checker) open(it *inventoryItem) (*source.File, error) {
	f, err := it.open()
	if err == nil {
		f.Source = source.WithContext(k.ctx, f.Source)
	}
	return f, err
}
