package imp

import (
	"cmp"
	"errors"
	"io"
	"io/fs"
	"path"

	"github.com/imf-tev/imf-tev/imf"
	"github.com/imf-tev/imf-tev/internal/source"
	"github.com/imf-tev/imf-tev/internal/stage"
)

// Where an in-place edit gathers its files. Only the holder of the lock uses
// them, so whatever is found there was left by an edit that was killed.
const (
	stagingName  = workPrefix + "staging"
	stagedNew    = stagingName + "/new"
	stagedBackup = stagingName + "/old"
)

// A disk has the operations by which an in-place edit changes a folder, so that tests
// can make each of them fail.
type disk interface {
	MakeFolders(name string) error
	Rename(from, to string) error
	Remove(name string) error
	RemoveAll(name string) error
	create(name string, like fs.FileInfo) (diskFile, error)
	syncFolder(name string)
}

type diskFile interface {
	io.WriteCloser
	stage.Syncer
}

type rootDisk struct{ stage.Root }

func (d rootDisk) create(name string, like fs.FileInfo) (diskFile, error) {
	return d.CreateLike(name, like)
}

func (d rootDisk) syncFolder(name string) { stage.SyncFolder(d.Open, name) }

// A swap is the sink of an in-place edit. Every file but the ASSETMAP has a new
// name, and means nothing until the ASSETMAP lists it. So the one rename of the
// ASSETMAP takes the folder from the old package to the new.
type swap struct {
	*folder
	unlock   func()
	names    []string // the ASSETMAP last
	mapName  string
	models   map[string]string // the old file whose access a new one gets, if not the ASSETMAP
	backup   string            // empty if none is kept in the package
	obsolete []string          // the old files to remove once the ASSETMAP is replaced
	placed   []string          // what Abort must take away
}

func beginSwap(f *folder, mapName string, env imf.Env) (*swap, error) {
	unlock, err := f.lock()
	if err != nil {
		return nil, err
	}
	s := &swap{folder: f, unlock: unlock, mapName: mapName, models: map[string]string{}}
	if err := s.clearStaging(env); err != nil {
		s.Abort()
		return nil, source.Explain(s.label(stagingName), err)
	}
	return s, nil
}

// clearStaging removes what a killed edit left. If that is another user's and cannot be
// removed, it is moved aside.
func (s *swap) clearStaging(env imf.Env) error {
	err := s.disk.RemoveAll(stagingName)
	if !errors.Is(err, fs.ErrPermission) {
		return err
	}
	aside := freeName(s.fsys, stagingName+"-old")
	if s.disk.Rename(stagingName, aside) != nil {
		return err
	}
	env.Report(stage.Leftover(s.label(aside), err))
	return nil
}

func (s *swap) Write(name string, write func(io.Writer) error) error {
	s.names = append(s.names, name)
	return s.stage(stagedNew, name, cmp.Or(s.models[name], s.mapName), write)
}

// keep stages a copy of each file for the backup folder.
func (s *swap) keep(names []string, backup string) error {
	s.backup = backup
	for _, name := range names {
		if err := s.keepFile(name); err != nil {
			return err
		}
		s.disk.syncFolder(path.Join(stagedBackup, path.Dir(name)))
	}
	return nil
}

func (s *swap) keepFile(name string) error {
	file, err := s.open(name)
	if err != nil {
		return err
	}
	defer file.Close()
	return s.stage(stagedBackup, name, name, func(w io.Writer) error {
		return stream(w, file.Reader(), file.Size, s.place(name), func(int64) {})
	})
}

// stage writes a file under dir, with the access of the package's file model.
func (s *swap) stage(dir, name, model string, write func(io.Writer) error) error {
	failed := func(err error) error { return s.failed(name, err) }
	if err := s.disk.MakeFolders(path.Join(dir, path.Dir(name))); err != nil {
		return failed(err)
	}
	like, _ := s.root.Stat(model)
	f, err := s.disk.create(path.Join(dir, name), like)
	if err != nil {
		return failed(err)
	}
	defer f.Close()
	if err := write(stage.Writer(f, failed)); err != nil {
		return err
	}
	if err := stage.Sync(f); err != nil {
		return failed(err)
	}
	return failed(f.Close())
}

func (s *swap) failed(name string, err error) error {
	if err == nil {
		return nil
	}
	return imf.Failf("%w", source.Explain(s.label(name), err)).Advise("the package is as it was")
}

func (s *swap) Commit(env imf.Env) error {
	if err := env.Approve(); err != nil {
		return err
	}
	last := len(s.names) - 1
	assets, assetMap := s.names[:last], s.names[last]
	for _, name := range assets {
		if err := s.put(path.Join(stagedNew, name), name); err != nil {
			return err
		}
		if dir := path.Dir(name); dir != "." {
			s.disk.syncFolder(dir)
		}
	}
	if err := s.putBackup(); err != nil {
		return err
	}
	s.disk.syncFolder(".")
	if err := s.unchanged(); err != nil { // other tools do not take our lock
		return err
	}
	if err := s.disk.Rename(path.Join(stagedNew, assetMap), assetMap); err != nil {
		if s.unchanged() == nil {
			return s.failed(assetMap, err)
		}
		// A network file system may report failure for a rename that it made.
		s.placed = nil
		return imf.Failf("%w", source.Explain(s.label(assetMap), err)).
			Advise("the edit may have taken effect, so run validate on the package")
	}
	s.placed = nil
	s.disk.syncFolder(".")
	for _, name := range s.obsolete {
		if err := s.disk.Remove(name); err != nil {
			env.Report(stage.Leftover(s.label(name), err))
		}
	}
	return nil
}

func (s *swap) putBackup() error {
	if s.backup == "" {
		return nil
	}
	if err := s.disk.MakeFolders(backupsName); err != nil {
		return s.failed(backupsName, err)
	}
	err := s.put(stagedBackup, s.backup)
	if errors.Is(err, fs.ErrPermission) {
		return imf.Failf("%w", source.Explain(s.label(backupsName), fs.ErrPermission)).
			Advise("have its owner make it writable, or name another folder with %s", imf.OptionBackup)
	}
	s.disk.syncFolder(backupsName)
	return err
}

// put moves a staged file or folder into the package, under a name that must be free.
func (s *swap) put(from, to string) error {
	if _, err := s.root.Lstat(to); err == nil {
		return s.failed(to, fs.ErrExist)
	}
	if err := s.disk.Rename(from, to); err != nil {
		return s.failed(to, err)
	}
	s.placed = append(s.placed, to)
	return nil
}

func (s *swap) Abort() {
	for _, name := range s.placed {
		s.disk.RemoveAll(name)
	}
	if info, err := s.root.Lstat(backupsName); err == nil && info.IsDir() {
		s.disk.Remove(backupsName) // only if empty
	}
	s.disk.RemoveAll(stagingName)
	s.unlock()
}
