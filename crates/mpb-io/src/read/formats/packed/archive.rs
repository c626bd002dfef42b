//! A zip archive within the limits on input.

use crate::error::Fault;
use crate::limits::{MAX_ARCHIVE_FILES, unpacking_limit};
use mpb_core::ensure_memory;
use std::fmt::Display;
use std::io::{self, Cursor, Read};
use zip::ZipArchive;

pub(super) struct Archive<'b> {
    zip: ZipArchive<Cursor<&'b [u8]>>,
    names: Vec<String>,
    sizes: Vec<usize>,
}

impl<'b> Archive<'b> {
    /// Unpacks every file to count its bytes, as the sizes that an archive states may be false.
    pub(super) fn open(bytes: &'b [u8]) -> Result<Self, Fault> {
        let mut zip = ZipArchive::new(Cursor::new(bytes)).map_err(damaged)?;
        if zip.len() > MAX_ARCHIVE_FILES {
            return Err(Fault::new(format!(
                "the archive is past the limit of {MAX_ARCHIVE_FILES} files"
            )));
        }
        let limit = unpacking_limit(bytes.len());
        let mut names = Vec::new();
        let mut sizes = Vec::new();
        let mut total = 0;
        for at in 0..zip.len() {
            let file = zip.by_index(at).map_err(damaged)?;
            names.push(String::from_utf8_lossy(file.name_raw()).into_owned());
            let size = io::copy(&mut file.take((limit + 1 - total) as u64), &mut io::sink())
                .map_err(damaged)? as usize;
            sizes.push(size);
            total += size;
            if total > limit {
                return Err(Fault::new(format!(
                    "the archive unpacks past the limit of {} MiB for a file of its size",
                    limit >> 20
                )));
            }
        }
        Ok(Self { zip, names, sizes })
    }

    pub(super) fn names(&self) -> &[String] {
        &self.names
    }

    /// The bytes of one of the [`names`](Self::names), in any case.
    pub(super) fn unpack(&mut self, name: &str) -> Result<Vec<u8>, Fault> {
        let at = self
            .names
            .iter()
            .position(|own| own.eq_ignore_ascii_case(name))
            .ok_or_else(|| damaged("a file is missing"))?;
        ensure_memory("unpacking it", self.sizes[at]).map_err(Fault::new)?;
        let mut bytes = Vec::with_capacity(self.sizes[at]);
        self.zip.by_index(at).map_err(damaged)?.read_to_end(&mut bytes).map_err(damaged)?;
        Ok(bytes)
    }
}

pub(super) fn damaged(cause: impl Display) -> Fault {
    Fault::new(format!(
        "the workbook or zip archive is damaged ({cause}); copy it again, or save the table as CSV"
    ))
}
