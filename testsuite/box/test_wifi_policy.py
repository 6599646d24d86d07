"""The choice between hotspot and router, in a world with a clock of its own."""
import random
from dataclasses import replace

import pytest
from ribbon_box.wifi_policy import (Join, Link, RaiseHotspot, Scan, Situation, WaitForUpload,
                                    WifiPolicy)


class World:
    """`routers` says of each that is on whether it takes the stored password."""

    def __init__(self, known=(), routers=None, **situation):
        self.policy, self.now, self.routers = WifiPolicy(), 0, routers or {}
        self.situation = Situation(Link.DOWN, known=tuple(known), **situation)
        self.uploading, self.hotspot_works, self.can_scan = False, True, True
        self.silent, self.done = set(), []

    def set(self, **changes):
        self.situation = replace(self.situation, **changes)

    @property
    def on(self):
        return self.situation.network if self.situation.link == Link.JOINED else self.situation.link

    def run(self, seconds):
        end = self.now + seconds
        while self.now < end:
            if self.situation.link == Link.JOINED and self.on not in self.routers:
                self.set(link=Link.DOWN, network="")
            action = self.policy.next_action(self.now, self.situation, lambda: self.uploading)
            if action not in (None, WaitForUpload()):
                assert not self.uploading or self.situation.link == Link.DOWN
                self.done.append(action)
            self.now += 20 if isinstance(action, Join) else 2
            if action == Scan():
                self.policy.scanned(self.now,
                                    self.routers.keys() - self.silent if self.can_scan else None)
            elif action == RaiseHotspot():
                self.set(link=Link.HOTSPOT if self.hotspot_works else Link.DOWN, network="")
                self.policy.hotspot_ended(self.now, self.hotspot_works)
            elif isinstance(action, Join):
                success = self.routers.get(action.name, False)
                self.set(link=Link.JOINED if success else Link.DOWN, network=action.name)
                self.policy.join_ended(self.now, action.name, success)
        return self

    def joins(self):
        return [action.name for action in self.done if isinstance(action, Join)]


def test_a_new_box_scans_once_raises_its_hotspot_and_leaves_it_alone():
    assert World(routers={"other": True}).run(3600).done == [Scan(), RaiseHotspot()]


def test_a_known_router_is_joined_with_no_hotspot_between():
    world = World(["new", "old"], {"old": True, "new": True}).run(3600)
    assert world.done == [Scan(), Join("new")]


def test_the_second_network_serves_if_the_first_refuses():
    world = World(["new", "old"], {"old": True, "new": False}).run(3600)
    assert world.on == "old" and RaiseHotspot() not in world.done


def test_a_router_that_blinks_causes_no_hotspot():
    world = World(["home"], {"home": True}).run(100)
    world.routers = {}
    world.run(15).routers = {"home": True}
    assert world.run(60).on == "home" and RaiseHotspot() not in world.done


@pytest.mark.parametrize("phones", [0, 3])
def test_the_hotspot_stands_in_while_the_router_is_away(phones):
    world = World(["home"], {"home": True}, phones=phones).run(100)
    world.routers = {}
    assert world.run(40).on == Link.HOTSPOT
    assert world.run(3600).joins() == ["home"]
    world.routers = {"home": True}
    assert world.run(85).on == "home"


def test_a_wrong_password_brings_the_hotspot_back_at_once():
    world = World(routers={"home": False}).run(100)
    world.set(known=("home",))
    world.policy.ask_to_join("home")
    assert world.run(26).on == Link.HOTSPOT and world.joins() == ["home"]


@pytest.mark.parametrize("phones, tries", [(0, 7), (1, 4)])
def test_a_router_that_refuses_is_tried_less_and_less(phones, tries):
    assert len(World(["home"], {"home": False}, phones=phones).run(7200).joins()) == tries


@pytest.mark.parametrize("cause", ["router", "owner", "renamed", "scan"])
def test_nothing_disturbs_an_upload_and_nothing_is_forgotten(cause):
    world = World(["home"], always_hotspot=cause in ("renamed", "scan")).run(100)
    world.uploading, world.done, world.routers = True, [], {"home": True}
    {"router": lambda: None, "owner": lambda: world.policy.ask_to_join("home"),
     "renamed": world.policy.hotspot_settings_changed, "scan": world.policy.ask_to_scan}[cause]()
    assert world.run(3600).done == []
    world.uploading = False
    assert world.run(100).done[-1] == {"renamed": RaiseHotspot(), "scan": Scan()}.get(
        cause, Join("home"))


def test_always_hotspot_leaves_the_router_for_good():
    world = World(["home"], {"home": True}).run(100)
    world.set(always_hotspot=True)
    assert world.run(3600).done == [Scan(), Join("home"), RaiseHotspot()]


def test_a_forgotten_network_is_left():
    world = World(["home"], {"home": True}).run(100)
    world.set(known=())
    assert world.run(10).on == Link.HOTSPOT


@pytest.mark.parametrize("why", ["hidden", "no scan"])
def test_what_no_scan_shows_is_tried_only_without_phones(why):
    world = World(["home"], hidden=frozenset({"home"} if why == "hidden" else ()))
    world.silent, world.can_scan = {"home"}, why == "hidden"
    assert world.run(100).on == Link.HOTSPOT
    world.set(phones=1)
    world.routers = {"home": True}
    assert world.run(7200).joins() == ["home"]
    world.set(phones=0)
    assert world.run(30).on == "home"


def test_a_hotspot_that_fails_is_tried_again_at_a_pace():
    world = World()
    world.hotspot_works = False
    assert 40 < world.run(600).done.count(RaiseHotspot()) <= 60
    world.hotspot_works = True
    assert world.run(15).on == Link.HOTSPOT


@pytest.mark.parametrize("seed", range(3))
def test_the_box_is_never_out_of_reach_for_long(seed):
    chance = random.Random(seed)
    world = World()
    for _ in range(200):
        names = [name for name in "ab" if chance.random() < 0.6]
        world.routers = {name: chance.random() < 0.7 for name in "ab" if chance.random() < 0.6}
        world.set(known=tuple(names), phones=chance.choice([0, 2]),
                  hidden=frozenset(names[:chance.randrange(2)]),
                  always_hotspot=chance.random() < 0.2)
        world.uploading = chance.random() < 0.3
        if names and chance.random() < 0.3:
            world.policy.ask_to_join(chance.choice(names))
        start = world.now
        while world.run(1).on == Link.DOWN:
            assert world.now - start < 120
        world.run(chance.randrange(200))
