package main

import (
	"io/fs"
	"path"
	"path/filepath"
	"strings"

	"github.com/imf-tev/imf-tev/format"
	"github.com/imf-tev/imf-tev/imf"
	"github.com/imf-tev/imf-tev/imp"
	"github.com/imf-tev/imf-tev/internal/source"
	"github.com/imf-tev/imf-tev/s3fs"
	"github.com/imf-tev/imf-tev/validate"
)

// This file turns arguments into things on disk or in S3. A command that reads
// through input, loadPackage and validatePath, and writes through write or an
// editor, takes s3:// with no code of its own.

func isRemote(arg string) bool { return s3fs.IsURL(arg) }

// A location is a name in a file system: a path on disk, or a key in a bucket.
type location struct {
	fsys fs.FS
	name string
}

func (a *app) locate(arg string) (location, error) {
	if arg == "" {
		return location{}, imf.Failf("a path on the command line is empty").
			Advise("check for a shell variable that is not set")
	}
	if !isRemote(arg) {
		return location{source.Disk{}, arg}, refuseWeb(arg)
	}
	client, err := a.connect()
	if err != nil {
		return location{}, err
	}
	folder, err := client.Folder(arg)
	if err != nil {
		return location{}, err
	}
	bucket := imf.Folder{FS: folder.FS, Name: folder.Name}
	if folder.Dir != "." {
		bucket.Name = strings.TrimSuffix(folder.Name, "/"+folder.Dir)
	}
	return location{bucket, folder.Dir}, nil
}

// refuseWeb refuses an HTTP address. It does not quote it, as it may hold a signature.
func refuseWeb(arg string) error {
	scheme, _, found := strings.Cut(strings.ToLower(arg), "://")
	if found && (scheme == "http" || scheme == "https") {
		return imf.Failf("an %s:// address cannot be used", scheme).Advise("give a path, or s3://bucket/prefix")
	}
	return nil
}

// folder returns a remote location as a folder.
func (l location) folder() imf.Folder {
	bucket := source.FolderOf(l.fsys)
	return imf.Folder{FS: bucket.FS, Dir: l.name, Name: bucket.Label(l.name)}
}

// parent returns the folder that a remote location is in.
func (l location) parent() imf.Folder { return location{l.fsys, path.Dir(l.name)}.folder() }

// connect reads the AWS settings at the first s3:// argument, and never for a run
// that has none.
func (a *app) connect() (*s3fs.Client, error) {
	if a.s3 != nil {
		return a.s3, nil
	}
	client, err := s3fs.Load(a.ctx)
	if err != nil {
		return nil, err
	}
	a.s3 = client
	a.toClose = append(a.toClose, client)
	return client, nil
}

// remoteErr returns a failure of S3, which the library may have taken for a file
// that it can skip.
func (a *app) remoteErr() error {
	if a.s3 == nil {
		return nil
	}
	return a.s3.Err()
}

// setInputFolder sets where the files that an input names are looked for.
func (a *app) setInputFolder(input string, opt *format.Options) error {
	opt.Dir, opt.Folder = "", imf.Folder{}
	at, err := a.locate(input)
	switch {
	case err != nil:
		return err
	case isRemote(input):
		opt.Folder = at.parent()
	case isStream(input):
		opt.Dir = "."
	default:
		opt.Dir = filepath.Dir(input)
	}
	return nil
}

// splitWith divides the arguments of --with as the library takes them.
func (a *app) splitWith(args []string) (onDisk []string, remote []imf.Folder, err error) {
	for _, arg := range args {
		at, err := a.locate(arg)
		if err != nil {
			return nil, nil, err
		}
		if !isRemote(arg) {
			onDisk = append(onDisk, arg)
			continue
		}
		folder, _, err := source.Locate(at.fsys, at.name)
		if err != nil {
			return nil, nil, err
		}
		remote = append(remote, folder)
	}
	return onDisk, remote, nil
}

// loadPackage opens a package until the command ends.
func (a *app) loadPackage(arg string, opt imp.Options) (*imp.Package, error) {
	at, err := a.locate(arg)
	if err != nil {
		return nil, err
	}
	opt.With, opt.WithFolders, err = a.splitWith(opt.With)
	if err != nil {
		return nil, err
	}
	var p *imp.Package
	if isRemote(arg) {
		p, err = imp.OpenFS(at.fsys, at.name, opt, a.env)
	} else {
		p, err = imp.Open(arg, opt, a.env)
	}
	if err != nil {
		return nil, err
	}
	a.toClose = append(a.toClose, p)
	return p, a.remoteErr()
}

// validatePath checks a package or an input. A failure of S3 is no fault of either,
// so it is an error and not a finding.
func (a *app) validatePath(arg string, opt validate.Options) (*validate.Report, error) {
	at, err := a.locate(arg)
	if err != nil {
		return nil, err
	}
	opt.Package.With, opt.Package.WithFolders, err = a.splitWith(opt.Package.With)
	if err != nil {
		return nil, err
	}
	var report *validate.Report
	switch {
	case isRemote(arg):
		report, err = validate.FS(a.ctx, at.fsys, at.name, opt, a.env)
	case isStream(arg):
		report, err = a.checkStream(arg, opt)
	default:
		report, err = validate.Path(a.ctx, arg, opt, a.env)
	}
	if err != nil {
		return nil, err
	}
	return report, a.remoteErr()
}

func (a *app) checkStream(arg string, opt validate.Options) (*validate.Report, error) {
	src, err := a.inputWith(arg, &opt.Format)
	if err != nil {
		return nil, err
	}
	return validate.Source(a.ctx, src, opt, a.env)
}

func (a *app) schema(arg string) (*validate.Schema, error) {
	at, err := a.locate(arg)
	switch {
	case err != nil:
		return nil, err
	case isRemote(arg):
		return validate.OpenSchemaFS(at.fsys, at.name)
	}
	return validate.OpenSchema(arg)
}

// sink returns the sink for -o DIR in S3, or nil for a folder on disk, which the
// library writes itself.
func (a *app) sink(dir string, force bool) (imf.Sink, error) {
	if !isRemote(dir) {
		return nil, refuseWeb(dir)
	}
	client, err := a.connect()
	if err != nil {
		return nil, err
	}
	return client.Sink(dir, s3fs.SinkOptions{Force: force})
}

// inFolder returns what messages call a file of a folder on disk or in S3.
func inFolder(dir, name string) string { return imf.Folder{Name: dir}.Label(name) }
