" Not setfiletype: Vim's own rules take some .sub files for other languages.
autocmd BufNewFile,BufRead *.sub setlocal filetype=subsume
