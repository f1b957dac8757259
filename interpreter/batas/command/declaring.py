"""Click commands declared by their functions' annotations.

Typer does the same, but loads pydantic to parse any argument, which takes longer than a small run.
"""

import inspect
from collections.abc import Callable
from pathlib import Path
from types import NoneType, UnionType
from typing import Any, Literal, TypeVar, Union, get_args, get_origin

import click

Function = TypeVar("Function", bound=Callable[..., None])


class Option:
    """Its flag is the parameter's name unless one is given."""

    def __init__(self, flag: str = "", *, help: str, metavar: str | None = None) -> None:
        self.flag, self.help, self.metavar = flag, help, metavar


class Argument(Option):
    pass


class _Command(click.Command):
    arguments: tuple[tuple[str, str], ...] = ()

    def format_options(self, ctx: click.Context, formatter: click.HelpFormatter) -> None:
        if self.arguments:
            with formatter.section("Arguments"):
                formatter.write_dl(self.arguments)
        super().format_options(ctx, formatter)


class Commands(click.Group):
    def declare(self, name: str | None = None) -> Callable[[Function], Function]:
        def add(function: Function) -> Function:
            declared: list[Any] = [
                (each, *get_args(each.annotation)) for each in inspect.signature(function).parameters.values()
            ]
            command = _Command(name or function.__name__, callback=function, help=inspect.getdoc(function))
            command.params = [_parameter(each, kind, how) for each, kind, how in declared]
            command.short_help = (command.help or "").partition("\n")[0]
            command.arguments = tuple(
                (how.metavar or each.name.upper(), how.help)
                for each, _, how in declared
                if isinstance(how, Argument)
            )
            self.add_command(command)
            return function

        return add


def _parameter(parameter: inspect.Parameter, kind: Any, how: Option) -> click.Parameter:
    if get_origin(kind) in (Union, UnionType):
        (kind,) = set(get_args(kind)) - {NoneType}
    many, required = get_origin(kind) is list, parameter.default is parameter.empty
    settings: dict[str, Any] = {"metavar": how.metavar, "required": required}
    if not required and parameter.default is not None:
        settings["default"] = parameter.default
    if get_origin(kind) is Literal:
        settings["type"] = click.Choice(get_args(kind))
    elif kind in (Path, int):
        settings["type"] = click.IntRange(min=0) if kind is int else click.Path(path_type=Path)
    if isinstance(how, Argument):
        return click.Argument([parameter.name], nargs=-1 if many else 1, **settings)
    flag = how.flag or f"--{parameter.name.replace('_', '-')}"
    return click.Option(
        [flag, parameter.name], help=how.help, multiple=many, is_flag=kind is bool, **settings
    )
