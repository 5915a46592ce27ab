package imp

import (
	"io"
	"io/fs"
	"os"
	"path"

	"github.com/imf-tev/imf-tev/imf"
	"github.com/imf-tev/imf-tev/internal/rule"
	"github.com/imf-tev/imf-tev/internal/source"
	"github.com/imf-tev/imf-tev/internal/stage"
)

// Where an in-place edit gathers its files. Only the holder of the lock uses
// them, so whatever is found there was left by an edit that was killed.
const (
	stagingName  = ".imf-tev-staging"
	stagedNew    = stagingName + "/new"
	stagedBackup = stagingName + "/old"
)

// A disk is every way in which an in-place edit changes a folder.
type disk interface {
	MkdirAll(name string, perm fs.FileMode) error
	Rename(from, to string) error
	Remove(name string) error
	RemoveAll(name string) error
	create(name string) (diskFile, error)
	syncFolder(name string)
}

type diskFile interface {
	io.WriteCloser
	Sync() error
}

type rootDisk struct{ *os.Root }

func (d rootDisk) create(name string) (diskFile, error) {
	return d.OpenFile(name, os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o666)
}

func (d rootDisk) syncFolder(name string) { stage.SyncFolder(d.Open, name) }

// A swap is the sink of an in-place edit. Every file but the ASSETMAP has a new
// name, and means nothing until the ASSETMAP lists it. So the one rename of the
// ASSETMAP takes the folder from the old package to the new.
type swap struct {
	*folder
	unlock   func()
	names    []string // the ASSETMAP last
	backup   string
	obsolete []string
	placed   []string // what Abort must take away
}

func beginSwap(f *folder) (*swap, error) {
	unlock, err := f.lock()
	if err != nil {
		return nil, err
	}
	s := &swap{folder: f, unlock: unlock}
	if err := s.disk.RemoveAll(stagingName); err != nil {
		s.Abort()
		return nil, source.Explain(s.label(stagingName), err)
	}
	return s, nil
}

func (s *swap) Write(name string, write func(io.Writer) error) error {
	s.names = append(s.names, name)
	return s.stage(stagedNew, name, write)
}

// keep stages a copy of each file for the backup folder.
func (s *swap) keep(names []string) error {
	for _, name := range names {
		data, err := s.readAll(name)
		if err == nil {
			err = s.stage(stagedBackup, name, contents(data))
		}
		if err != nil {
			return err
		}
		s.disk.syncFolder(path.Join(stagedBackup, path.Dir(name)))
	}
	return nil
}

func (s *swap) stage(dir, name string, write func(io.Writer) error) error {
	failed := func(err error) error { return s.failed(name, err) }
	if err := s.disk.MkdirAll(path.Join(dir, path.Dir(name)), 0o777); err != nil {
		return failed(err)
	}
	f, err := s.disk.create(path.Join(dir, name))
	if err != nil {
		return failed(err)
	}
	defer f.Close()
	if err := write(stage.Writer(f, failed)); err != nil {
		return err
	}
	if err = f.Sync(); err == nil {
		err = f.Close()
	}
	return failed(err)
}

func (s *swap) failed(name string, err error) error {
	if err == nil {
		return nil
	}
	return imf.Failf("%w", source.Explain(s.label(name), err)).Advise("the package is as it was")
}

func (s *swap) Commit(env imf.Env) error {
	assets, assetMap := s.names[:len(s.names)-1], s.names[len(s.names)-1]
	for _, name := range assets {
		if err := s.put(path.Join(stagedNew, name), name); err != nil {
			return err
		}
	}
	if err := s.disk.MkdirAll(backupsName, 0o777); err != nil {
		return s.failed(backupsName, err)
	}
	if err := s.put(stagedBackup, s.backup); err != nil {
		return err
	}
	s.disk.syncFolder(backupsName)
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
		return imf.Failf("%w", source.Explain(s.label(assetMap), err)).Advise("the edit may have taken effect, so run validate on the package")
	}
	s.placed = nil
	s.disk.syncFolder(".")
	for _, name := range s.obsolete {
		if err := s.disk.Remove(name); err != nil {
			env.Report(rule.PackageLeftover.At(s.place(name), "the package no longer lists this file, but it could not be removed (%v)", err))
		}
	}
	return nil
}

// put moves something to a name that must be free.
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
