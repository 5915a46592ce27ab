package s3fs

import (
	"context"
	"crypto/rand"
	"errors"
	"io"
	"io/fs"
	"path"
	"slices"

	"github.com/imf-tev/imf-tev/imf"
	"github.com/imf-tev/imf-tev/internal/source"
)

// maxHeld is how much of small files a sink holds in memory until Commit. Further
// ones wait in the store, as large ones do.
const maxHeld = 16 << 20

// SinkOptions adjust [Client.Sink].
type SinkOptions struct {
	// Force lets a file replace the object that had its name when the Client first
	// looked. An object that appears or changes after that is never replaced.
	Force bool
}

// Sink returns a sink for one output under s3://bucket/prefix. No object appears
// before Commit, and the last file appears only after all the others. A Commit
// that fails or is cancelled puts back what was there, or fails with [ErrNotCleared].
func (c *Client) Sink(url string, opt SinkOptions) (imf.FolderSink, error) {
	name, dir, err := parseURL(url)
	if err != nil {
		return nil, err
	}
	s := &sink{
		bucket:      c.bucket(name),
		dir:         dir,
		opt:         opt,
		mark:        rand.Text(),
		uncancelled: context.WithoutCancel(c.ctx),
	}
	found, err := s.lookAt(dir)
	if err != nil {
		return nil, err
	}
	if found != nil && !found.isDir && found.size > 0 {
		return nil, s.place(dir).Failf("this is a file").Advise("name a folder to write")
	}
	return s, nil
}

type sink struct {
	bucket *bucket
	dir    string
	opt    SinkOptions

	// mark is in the metadata of what this sink writes. It tells our object from
	// another's when the answer to a request is lost.
	mark string

	// uncancelled is the context of requests that change the bucket. A cancelled one
	// might still take effect after the clearing up.
	uncancelled context.Context

	uploads []*upload
	held    int      // bytes of uploads that are still in memory
	retired []string // names of the files that the output supersedes
	backup  string   // the folder below dir that they are copied to, or ""

	leftovers []imf.Finding
}

func (s *sink) place(key string) imf.Place { return imf.Place{File: s.bucket.url(key)} }

func (s *sink) failed(key string, err error) error {
	return s.place(key).Failf("%w", s.bucket.explain(err))
}

// lookAt returns nil for a key that is absent, and for one that we may not look at,
// as in a bucket for uploads only. If-None-Match still protects such an object.
func (s *sink) lookAt(key string) (*entry, error) {
	found, err := s.bucket.stat("stat", key)
	if err != nil && !errors.Is(err, fs.ErrNotExist) && !errors.Is(err, fs.ErrPermission) {
		return nil, source.Explain(s.bucket.url(key), err)
	}
	return found, nil
}

// Existing implements [imf.FolderSink].
func (s *sink) Existing() imf.Folder {
	return imf.Folder{FS: s.bucket, Dir: s.dir, Name: s.bucket.url(s.dir)}
}

// Retire implements [imf.FolderSink].
func (s *sink) Retire(names []string, backup string) { s.retired, s.backup = names, backup }

// Write implements [imf.Sink].
func (s *sink) Write(name string, content func(io.Writer) error) error {
	if !fs.ValidPath(name) || name == "." || path.Base(name) != name {
		return s.place(s.dir).Failf("%.100q is not a plain file name", name)
	}
	key := path.Join(s.dir, name)
	old, err := s.lookAt(key)
	switch {
	case err != nil:
		return err
	case old != nil && old.isDir:
		return s.place(key).Failf("a folder is in the way of this file").Advise("write elsewhere")
	case old != nil && !s.opt.Force, s.writes(key):
		return s.exists(key)
	}
	u := newUpload(s, key, old)
	s.uploads = append(s.uploads, u)
	if err := content(u); err != nil {
		return err
	}
	staysInMemory := u.id == nil && s.held+len(u.buffer) <= maxHeld
	if staysInMemory {
		s.held += len(u.buffer)
		return nil
	}
	return u.flush()
}

func (s *sink) writes(key string) bool {
	return slices.ContainsFunc(s.uploads, func(u *upload) bool { return u.key == key })
}

func (s *sink) exists(key string) error {
	return s.place(key).Failf("%w", fs.ErrExist).Advise("choose another name or give %s", imf.OptionForce)
}

// Abort implements [imf.Sink].
func (s *sink) Abort() {
	for _, u := range s.uploads {
		u.sending.Wait()
	}
	clearUp(s.uploads, (*upload).abort)
	for _, u := range s.uploads {
		if u.id != nil {
			s.leftovers = append(s.leftovers, u.leftover())
		}
	}
	s.uploads = nil
}

// Leftovers returns a warning for each multipart upload that Abort could not end.
func (s *sink) Leftovers() []imf.Finding { return s.leftovers }
