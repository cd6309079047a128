if exists('b:current_syntax')
  finish
endif

syntax iskeyword @,48-57,_,39

syntax keyword subsumeInclude calculus import
syntax keyword subsumeDeclaration type data subtype assume def rec and fun
syntax keyword subsumeDeclaration extend extends coercion print check ask fail
syntax keyword subsumeKeyword let in if then else case of end fold unfold for
syntax keyword subsumeKeyword block pack unpack coerce probe typeof
syntax keyword subsumeKeyword forall exists pi sigma mu by each some
syntax keyword subsumeBoolean true false

syntax match subsumeType "\<[A-Z][A-Za-z0-9_']*\|[⊤⊥]"
syntax match subsumeNumber "\<\d[0-9_]*\%(\.\d[0-9_]*\)\=\%([eE][-+]\=\d\+\)\="
syntax match subsumeOperator "[-+*/%=<>:&|\\!;^λΛ→⇒×∧∀∃ΠΣμ≤≥∞∂]\|,,"
syntax match subsumeEscape +\\[nt\\"]+ contained
syntax region subsumeString start=+"+ end=+"\|$+ contains=subsumeEscape
syntax match subsumeComment "--.*\|\%^#!.*" contains=@Spell
syntax region subsumeBlockComment start="{-" end="-}" contains=subsumeBlockComment,@Spell
syntax sync fromstart

highlight default link subsumeInclude Include
highlight default link subsumeDeclaration Statement
highlight default link subsumeKeyword Keyword
highlight default link subsumeBoolean Boolean
highlight default link subsumeType Type
highlight default link subsumeNumber Number
highlight default link subsumeOperator Operator
highlight default link subsumeEscape SpecialChar
highlight default link subsumeString String
highlight default link subsumeComment Comment
highlight default link subsumeBlockComment Comment

let b:current_syntax = 'subsume'
