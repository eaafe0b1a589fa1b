<?xml version="1.0" encoding="UTF-8"?>
<!-- An audio player. A frame holds 6 blocks, and the filter turns each 2 blocks into 3. Each buffer has a channel back,
     with a token for each free slot. -->
<sdf3 type="sdf" version="1.0">
  <applicationGraph name="player">
    <sdf name="player" type="player">
      <actor name="decode" type="decode">
        <port name="blocks" type="out" rate="6"/>
        <port name="room" type="in" rate="6"/>
      </actor>
      <actor name="filter" type="filter">
        <port name="blocks" type="in" rate="2"/>
        <port name="freed" type="out" rate="2"/>
        <port name="samples" type="out" rate="3"/>
        <port name="room" type="in" rate="3"/>
      </actor>
      <actor name="play" type="play">
        <port name="samples" type="in" rate="1"/>
        <port name="freed" type="out" rate="1"/>
      </actor>
      <channel name="blocks" srcActor="decode" srcPort="blocks" dstActor="filter" dstPort="blocks"/>
      <channel name="block_room" srcActor="filter" srcPort="freed" dstActor="decode" dstPort="room" initialTokens="6"/>
      <channel name="samples" srcActor="filter" srcPort="samples" dstActor="play" dstPort="samples"/>
      <channel name="sample_room" srcActor="play" srcPort="freed" dstActor="filter" dstPort="room" initialTokens="3"/>
    </sdf>
    <sdfProperties>
      <actorProperties actor="decode">
        <processor type="dsp" default="true"><executionTime time="10"/></processor>
      </actorProperties>
      <actorProperties actor="filter">
        <processor type="dsp" default="true"><executionTime time="4"/></processor>
      </actorProperties>
      <actorProperties actor="play">
        <processor type="dsp" default="true"><executionTime time="2"/></processor>
      </actorProperties>
    </sdfProperties>
  </applicationGraph>
</sdf3>
