package imp

import (
	"context"
	"crypto/sha256"

	"github.com/imf-tev/imf-tev/cpl"
	"github.com/imf-tev/imf-tev/imf"
	"github.com/imf-tev/imf-tev/internal/source"
)

// A parsedCPL is kept because several steps of one command ask for the composition.
type parsedCPL struct {
	name     string
	digest   [sha256.Size]byte
	playlist *cpl.Playlist
}

// use reports the findings of reading, and returns a playlist that the caller may edit.
func (c *parsedCPL) use(env imf.Env) *cpl.Playlist {
	reportAll(c.playlist.Findings(), env)
	return c.playlist.Clone()
}

func reportAll(findings []imf.Finding, env imf.Env) {
	for _, found := range findings {
		env.Report(found)
	}
}

func (f *folder) readCPL(name string, env imf.Env) (*cpl.Playlist, error) {
	if f.cache != nil {
		if checked := f.cache.checkCPL(f, name); checked != nil {
			return checked.use(env), nil
		}
	}
	src, digest, err := f.loadWithDigest(name)
	if err != nil {
		return nil, err
	}
	return f.parseCPL(src, digest, env)
}

// parseCPL parses a CPL, unless it is the one that was parsed last and has not changed.
func (f *folder) parseCPL(src imf.Source, digest [sha256.Size]byte, env imf.Env) (*cpl.Playlist, error) {
	if last := f.lastCPL; last != nil && last.name == src.Name && last.digest == digest {
		return last.use(env), nil
	}
	f.lastCPL = nil // so that two are not in memory at once
	playlist, err := cpl.Read(src, env)
	if err != nil {
		return nil, err
	}
	f.lastCPL = &parsedCPL{name: src.Name, digest: digest, playlist: playlist}
	return playlist.Clone(), nil
}

// checkAndParseCPL reports the faults of a CPL. It returns nil if they keep the CPL from
// being read, and otherwise makes it the one that was parsed last.
func (f *folder) checkAndParseCPL(ctx context.Context, name string, env imf.Env) (*parsedCPL, error) {
	f.lastCPL = nil
	src, digest, err := f.loadWithDigest(name)
	if err != nil {
		return nil, err
	}
	playlist, err := cpl.CheckAndRead(source.WithContext(ctx, src), env)
	if playlist == nil {
		return nil, err
	}
	f.lastCPL = &parsedCPL{name: src.Name, digest: digest, playlist: playlist}
	return f.lastCPL, nil
}
