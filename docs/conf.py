"""Sphinx settings for the manual."""

from typing import ClassVar

import sage.all
from pygments.lexer import RegexLexer, bygroups, using
from pygments.lexers.python import PythonLexer
from pygments.token import Generic

# Autodoc cannot read the signature of a cached method.
sage.all.cached_method = lambda method: method

project = "sage_bms"
# The last one puts MathJax into the built manual, which then needs no network.
extensions = ["sphinx.ext.autodoc", "sphinx.ext.autosummary", "sphinx-mathjax-offline"]
autosummary_generate = False
default_role = "math"
highlight_language = "sage-session"
nitpicky = True
nitpick_ignore = [("py:class", "ValueError")]

autodoc_default_options = {"members": True, "member-order": "bysource"}
autodoc_typehints = "none"
add_module_names = False
toc_object_entries_show_parents = "hide"

html_theme = "furo"
html_title = "sage_bms"
html_show_copyright = False
mathjax3_config = {"tex": {"macros": {"GF": [r"\mathbf{F}_{#1}", 1]}}}


class SageSessionLexer(RegexLexer):
    tokens: ClassVar = {
        "root": [
            (r"(sage: |\.\.\.\.: )(.*\n)", bygroups(Generic.Prompt, using(PythonLexer))),
            (r".*\n", Generic.Output),
        ]
    }


def skip_members_of_sage(app, what, name, member, skip, options):
    """List what our private base classes define, but not what Sage's classes do."""
    function = getattr(member, "fget", member)
    return None if str(getattr(function, "__module__", "")).startswith("sage_bms") else True


def setup(app):
    app.add_lexer("sage-session", SageSessionLexer)
    app.connect("autodoc-skip-member", skip_members_of_sage)
